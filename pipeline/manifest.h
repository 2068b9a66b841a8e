/* The result of export: the files that it wrote, by name and hash. */
#pragma once

#include "formats/write/folder.h"

typedef struct {
    int count;
    const char **names;
    const char **hashes; /* hexadecimal */
} bt_manifest;

extern const bt_schema bt_manifest_schema;

/* Lists the files that wait in the folder. */
bt_status bt_manifest_of(const bt_folder *folder, bt_arena *arena, bt_manifest *manifest, bt_error *error);

/* Whether every file is still in the folder as it was written. */
int bt_manifest_holds(const bt_manifest *manifest, const bt_folder *folder);

/* Has the folder remove each file that is still as it was written, unless it is being written again. */
bt_status bt_manifest_remove(const bt_manifest *manifest, bt_folder *folder, bt_error *error);
