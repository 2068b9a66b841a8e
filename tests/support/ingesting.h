/* Offsets files read as a run would read them. */
#pragma once

#include "stages/ingest/ingest.h"

typedef struct {
    bt_status status; /* the message is in test_error */
    bt_offsets offsets;
    bt_particulars particulars;
    const char *account, *warnings; /* a line each */
} ingested;

/* settings is a YAML config without offsets.file, or empty. */
ingested ingest_file(const char *path, const char *settings);

/* From a file hull.txt with this content. */
ingested ingest_text(const char *content, const char *settings);

/* A file in tests/samples. Most hold the same little coaster, whose dimensions COASTER gives. */
const char *sample(const char *name);

#define COASTER "hull: {lpp: 40.64, beam: 8.128, draft: 2.54}\n"

/* The text with the first occurrence of a part replaced. */
const char *replaced(const char *whole, const char *part, const char *with);

/* Fails the test unless the station has these points, given as y, z, y, z... */
#define expect_points(station, ...)                                                                                    \
    expect_station(station, (const double[]){__VA_ARGS__}, BT_LENGTH(((const double[]){__VA_ARGS__})) / 2)
void expect_station(const bt_station *station, const double *points, int count);

void expect_same_offsets(const char *what, const bt_offsets *found, const bt_offsets *wanted, double tolerance);

/* Fails the test unless the file was refused as bad input with both phrases in the message. */
void expect_refusal(ingested result, const char *place, const char *remedy);
