#include "engine/backend.h"

#include "base/text.h"

void backend_note(backend *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_arguments(self->note, sizeof self->note, format, arguments);
    va_end(arguments);
}

void backend_close(backend *engine)
{
    if (engine)
        engine->close(engine);
}
