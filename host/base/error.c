#include "base/error.h"

#include "base/text.h"

#include <string.h>

static _Thread_local char last_error[ERROR_LENGTH];

/* Messages quote users' text, which may hold a terminal's control codes or be cut inside a character. */
static void mask_unprintable(char *message)
{
    for (size_t left = strlen(message), length = 0; left; message += length, left -= length) {
        length = utf8_length(message, left);
        if (!length || ((unsigned char)*message < ' ' && *message != '\n')) {
            *message = '?';
            length = 1;
        }
    }
}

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
