/* A 64-bit hash of content, to decide reuse and to notice damage. It is stored in hull.h5, so it must not change. */
#pragma once

#include "formats/data/schema.h"

typedef uint64_t bt_hash; /* start at 0 */

void bt_hash_bytes(bt_hash *hash, const void *bytes, size_t size);
void bt_hash_real(bt_hash *hash, double value);
void bt_hash_text(bt_hash *hash, const char *text);

/* Hashes every value that the record reaches, except paths: a file counts by its content, not by its place. */
void bt_hash_record(bt_hash *hash, const bt_schema *schema, const void *record);
