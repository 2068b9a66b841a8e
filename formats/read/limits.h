/* Bounds on an offsets file, far above real use. docs/offsets.md states them. */
#pragma once

enum {
    BT_MAX_FILE_BYTES = 64 << 20, /* as stored, and unpacked */
    BT_MAX_POINTS = 1000000,
    BT_MAX_STATIONS = 10000,
    BT_MAX_STATION_POINTS = 10000,
    BT_MAX_ROWS = 1200000,
    BT_MAX_CELLS = 8000000,
    BT_MAX_SHEETS = 200,
};

/* No length in any unit comes near this, and squares of it stay finite. */
#define BT_MAX_MAGNITUDE 1e12
