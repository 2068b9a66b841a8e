/* A file of records that only grows. Each carries its length and hash, so a kill or a full disk costs only the last. */
#pragma once

#include "formats/data/buffer.h"

#include <stdint.h>

typedef struct {
    const char *path;
    int descriptor;
    int64_t position; /* after the last good record read or written */
} bt_journal;

/* For writing, the file is created if missing and locked against other writers. Close it even after a failure. */
bt_status bt_journal_open(bt_journal *journal, const char *path, int for_writing, bt_error *error);

/* Replaces the content of record with the next one. *found is 0 at the end, or at a torn or damaged record. */
bt_status bt_journal_read(bt_journal *journal, bt_buffer *record, int *found, bt_error *error);

/* Writes a record at the position, and drops whatever followed it. */
bt_status bt_journal_append(bt_journal *journal, const bt_buffer *record, bt_error *error);

bt_status bt_journal_flush(bt_journal *journal, bt_error *error);
void bt_journal_close(bt_journal *journal);
