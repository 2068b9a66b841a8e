/* The options of ingest. A choice that is not given is -1, and a number NaN. */
#pragma once

#include "formats/data/schema.h"

typedef enum {
    BT_FORMAT_AUTO,
    BT_FORMAT_POINTS,
    BT_FORMAT_TABLE,
    BT_FORMAT_VSL,
    BT_FORMAT_GHS,
    BT_FORMAT_SHIPX,
    BT_FORMAT_PIAS,
    BT_FORMAT_PDSTRIP,
    BT_FORMAT_FREESHIP,
    BT_FORMAT_BODY_PLAN,
    BT_FORMAT_COUNT
} bt_offsets_format;

enum { BT_FROM_STERN, BT_FROM_BOW };
enum { BT_STATION_NUMBERS, BT_STATION_POSITIONS };
enum { BT_IN_ROWS, BT_IN_COLUMNS };
enum { BT_Z_UP, BT_Z_DOWN };
enum { BT_OUTLIERS_STOP, BT_OUTLIERS_DROP, BT_OUTLIERS_KEEP };

typedef struct {
    const char *file;
    int format;
    const char *sheet, *encoding, *columns;
    int units, first_station, station_labels, stations_in, z_axis;
    double station_spacing, waterline_spacing, aft_perpendicular, baseline; /* m */
    int outliers;
} bt_ingest_options;

extern const bt_schema bt_ingest_options_schema;

/* As a config with no offsets keys gives them. */
bt_ingest_options bt_default_ingest_options(void);

/* offsets.units in metres, or BT_FRACTION; 0 if it is not given. */
double bt_given_unit(const bt_ingest_options *options);
