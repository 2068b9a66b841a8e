#include "formats/data/notes.h"

#include <stdarg.h>
#include <stdio.h>

static const bt_field fields[] = {
    {BT_FIELD(bt_notes, count, BT_INT)},
    {BT_FIELD(bt_notes, lines, BT_TEXT), BT_ARRAY(bt_notes, count)},
};
const bt_schema bt_notes_schema = BT_SCHEMA(bt_notes, fields);

bt_status bt_note(bt_notes *notes, bt_arena *arena, bt_error *error, const char *format, ...)
{
    char text[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *line = bt_format(arena, "%s", text);
    if (!line)
        return BT_NO_MEMORY(error);
    BT_PUSH(notes->lines, notes->count, line);
    return BT_OK;
}
