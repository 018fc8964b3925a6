#include "base/error.h"

#include "base/text.h"

#include <string.h>

static _Thread_local char last_error[ERROR_LENGTH];

void error_set(const char *format, ...)
{
    char message[ERROR_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    format_arguments(message, sizeof message, format, arguments);
    va_end(arguments);
    mask_unprintable(message);
    memcpy(last_error, message, strlen(message) + 1);
}

const char *mesopin_last_error(void)
{
    return last_error;
}

const char *mesopin_version(void)
{
    return MESOPIN_VERSION;
}
