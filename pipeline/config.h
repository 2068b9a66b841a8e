/* The config: read from a file, changed key by key, then resolved into each step's options. */
#pragma once

#include "pipeline/step.h"

typedef struct {
    const char *path; /* of the YAML file, or NULL */
    bt_node root;
    void *options[BT_STEP_COUNT]; /* after bt_config_resolve */
} bt_config;

/* A path that ends in .yaml or .yml is a config, and any other is an offsets file. NULL gives an empty config. */
bt_status bt_config_open(const char *path, bt_arena *arena, bt_config *config, bt_error *error);

/* A config from text. Relative paths in it are taken from folder, which may be NULL. */
bt_status bt_config_parse(const char *text, size_t size, const char *name, const char *folder, bt_arena *arena,
                          bt_config *config, bt_error *error);

/* Sets a dotted key to a YAML value. A number in the key picks an item of a list, counting from 0. */
bt_status bt_config_set(bt_config *config, const char *key, const char *value, bt_arena *arena, bt_error *error);

bt_status bt_config_resolve(bt_config *config, bt_arena *arena, bt_error *error);

/* The field that a dotted key names and the step that holds it, or NULL. */
const bt_field *bt_config_field(const char *key, bt_step_id *id);

/* Makes each path in the resolved options absolute, so that the config can be used from another folder. */
bt_status bt_config_fix_paths(bt_config *config, bt_arena *arena, bt_error *error);

/* The resolved options as YAML, defaults included. */
void bt_config_write(const bt_config *config, bt_buffer *out);

/* Keeps the folder from overwriting the config and any file that it names. */
bt_status bt_config_protect_inputs(const bt_config *config, bt_folder *folder, bt_error *error);
