/* Lines of text for the user: warnings, or an account of how a file was read. */
#pragma once

#include "formats/data/schema.h"

typedef struct {
    int count;
    const char **lines;
} bt_notes;

extern const bt_schema bt_notes_schema;

bt_status bt_note(bt_notes *notes, bt_arena *arena, bt_error *error, const char *format, ...) BT_PRINTF(4, 5);
