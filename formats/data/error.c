#include "formats/data/error.h"

#include <stdarg.h>
#include <stdio.h>

void bt_error_set(bt_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void bt_error_prefix(bt_error *error, const char *format, ...)
{
    bt_error cause = *error, place;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place.message, sizeof place.message, format, arguments);
    va_end(arguments);
    bt_error_set(error, "%s: %s", place.message, cause.message);
}

int bt_exit_code(bt_status status)
{
    static const int codes[] = {[BT_NOT_REACHED] = 1, [BT_DIVERGED] = 1, [BT_BAD_INPUT] = 2, [BT_SYSTEM] = 3};
    return codes[status];
}
