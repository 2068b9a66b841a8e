/* The ingest stage: a user's file in, offsets and main dimensions out. */
#pragma once

#include "formats/data/hash.h"
#include "formats/data/notes.h"
#include "formats/data/offsets.h"
#include "formats/data/particulars.h"

typedef struct {
    const char *file;
} bt_ingest_options;

typedef struct {
    bt_offsets offsets;
    bt_particulars particulars;
    bt_notes account; /* how the file was understood */
} bt_ingest;

extern const bt_schema bt_ingest_options_schema, bt_ingest_schema;

/* Hashes the name and content of the file. */
bt_status bt_hash_offsets_file(const bt_ingest_options *options, bt_hash *hash, bt_error *error);

bt_status bt_ingest_offsets(const bt_ingest_options *options, const bt_particulars *given, bt_arena *arena,
                            bt_ingest *result, bt_notes *warnings, bt_error *error);
