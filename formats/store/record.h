/* A described struct as a group of flat datasets.
 * A field is a dataset and an inner struct is a group. A list of structs is a group whose datasets are columns. An
 * array inside such a list holds the values of all rows end to end, with NAME_start giving each row's first index and
 * the end. */
#pragma once

#include "formats/store/h5.h"

bt_status bt_store_record(hid_t group, const bt_schema *schema, const void *record, bt_error *error);

/* Fills a zeroed record from the arena. Lengths that do not agree with the counts are bad input. */
bt_status bt_load_record(hid_t group, const bt_schema *schema, bt_arena *arena, void *record, bt_error *error);
