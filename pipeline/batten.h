/* libbatten: fair, closed B-spline ship hulls and their hydrostatics, in memory.
 *
 * Metres, tonnes, degrees. x runs forward from the aft perpendicular, y to port, z up from the baseline.
 * A handle belongs to one thread at a time; any number of handles may work side by side. No call prints, exits or
 * depends on the locale, and only batten_write creates files. Text that a call returns is the handle's, and lasts until
 * the next call on it. */
#ifndef BATTEN_H
#define BATTEN_H

#include <stddef.h>

#if defined(__GNUC__)
#define BATTEN_API __attribute__((visibility("default")))
#else
#define BATTEN_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct batten_hull batten_hull;

/* The same numbers as the program's exit status. */
typedef enum {
    BATTEN_OK = 0,
    BATTEN_NOT_REACHED = 1, /* a computation did not reach what was asked */
    BATTEN_BAD_INPUT = 2,
    BATTEN_SYSTEM = 3 /* no memory, or a full disk */
} batten_status;

BATTEN_API const char *batten_version(void);

/* Opens a YAML config or an offsets file, or an empty config if path is NULL. Close *hull even after a failure; it is
 * NULL only if there was no memory for it. */
BATTEN_API batten_status batten_open(const char *path, batten_hull **hull);

/* The same from the text of a config. */
BATTEN_API batten_status batten_open_text(const char *yaml, batten_hull **hull);

/* NULL is allowed. */
BATTEN_API void batten_close(batten_hull *hull);

/* The place, cause and remedy of the last failure. NULL is allowed. */
BATTEN_API const char *batten_message(const batten_hull *hull);

/* Sets a dotted config key to a YAML value or a number, as --set does. batten_run checks the values, and must come
 * before results are read again. */
BATTEN_API batten_status batten_set(batten_hull *hull, const char *key, const char *value);
BATTEN_API batten_status batten_set_number(batten_hull *hull, const char *key, double value);

/* Runs up to the named stage, or all stages but export if it is NULL. Stages before the first changed key are kept.
 * The lines are cut only if the config has `sections` or `edits`, or the stage is "intersect". */
BATTEN_API batten_status batten_run(batten_hull *hull, const char *until);

/* A number by its dotted path in summary.json, such as "hydrostatics.volume" or "blends.0.max_gap". */
BATTEN_API batten_status batten_get(batten_hull *hull, const char *name, double *value);

/* A dataset of numbers by its path in hull.h5, such as "hydrostatics/table/volume". Copies at most capacity values, and
 * sets *count to how many there are. values may be NULL if capacity is 0. */
BATTEN_API batten_status batten_get_array(batten_hull *hull, const char *path, double *values, size_t capacity,
                                          size_t *count);

/* The warnings of the last run from index 0 on, then NULL. */
BATTEN_API const char *batten_warning(const batten_hull *hull, size_t index);

/* A point of the port side before blends, with u from 0 aft to 1 forward and v from 0 at the keel to 1 at the deck.
 * Where y is negative the surface is trimmed away. normal is outward and of unit length; it may be NULL. */
BATTEN_API batten_status batten_evaluate(batten_hull *hull, double u, double v, double point[3], double normal[3]);

/* Floats the final hull at a draft at Lpp/2, a trim by the stern and a heel to starboard. batten_get then has the
 * hydrostatic names under "waterplane", such as "waterplane.volume". */
BATTEN_API batten_status batten_waterplane(batten_hull *hull, double draft, double trim, double heel);

/* Does what `batten run -o folder` does with the present config. */
BATTEN_API batten_status batten_write(batten_hull *hull, const char *folder);

#ifdef __cplusplus
}
#endif

#endif
