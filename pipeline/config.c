#include "pipeline/config.h"

#include "formats/read/file.h"
#include "formats/read/yaml.h"
#include "formats/write/yaml.h"
#include "pipeline/bind.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_CONFIG_BYTES = 16 << 20 };

bt_status bt_config_parse(const char *text, size_t size, const char *name, const char *folder, bt_arena *arena,
                          bt_config *config, bt_error *error)
{
    *config = (bt_config){0};
    BT_TRY(bt_parse_yaml(text, size, (bt_yaml_source){name, 1, folder}, arena, &config->root, error));
    if (config->root.kind != BT_NODE_MAP && config->root.kind != BT_NODE_NULL)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: a config is a set of keys with values. `batten init` prints one.",
                       config->root.place);
    config->root.kind = BT_NODE_MAP;
    return BT_OK;
}

/* The member or item that a part of a dotted key names, added to a map that lacks it. */
static bt_status enter(bt_node **node, const char *name, const char *place, bt_arena *arena, bt_error *error)
{
    bt_node *parent = *node;
    if (parent->kind == BT_NODE_LIST) {
        char *end;
        long index = strtol(name, &end, 10);
        if (end == name || *end || index < 0 || index >= parent->count)
            return BT_FAIL(error, BT_BAD_INPUT, "%s: the list has %d items, numbered from 0, and no item %s.", place,
                           parent->count, name);
        *node = &parent->items[index];
        return BT_OK;
    }
    if (parent->kind != BT_NODE_MAP)
        *parent = (bt_node){.kind = BT_NODE_MAP, .key = parent->key, .place = place};
    if (!bt_node_find(parent, name))
        BT_PUSH(parent->items, parent->count, (bt_node){.key = name, .place = place});
    *node = bt_node_find(parent, name);
    return BT_OK;
}

static const bt_field *top_level_field(const char *key)
{
    const bt_field *field = NULL;
    for (int id = 0; id < BT_STEP_COUNT && !field; id++)
        field = bt_steps[id]->options ? bt_schema_find(bt_steps[id]->options, key) : NULL;
    return field;
}

static bt_status set_node(bt_config *config, const char *key, bt_node value, bt_arena *arena, bt_error *error)
{
    bt_node *node = &config->root;
    const bt_field *field = NULL;
    char *rest = bt_format(arena, "%s", key);
    if (!rest)
        return BT_NO_MEMORY(error);
    while (rest) {
        /* The keys of a free map, such as series.vary, hold dots themselves. */
        const char *name = strsep(&rest, field && field->type == BT_TREE ? "" : ".");
        if (node->kind != BT_NODE_LIST)
            field = node == &config->root    ? top_level_field(name)
                    : field && field->schema ? bt_schema_find(field->schema, name)
                                             : NULL;
        BT_TRY(enter(&node, name, value.place, arena, error));
    }
    value.key = node->key;
    *node = value;
    return BT_OK;
}

bt_status bt_config_set(bt_config *config, const char *key, const char *value, bt_arena *arena, bt_error *error)
{
    bt_node node;
    bt_yaml_source source = {.name = bt_format(arena, "--set %s=%.80s", key, value)};
    if (!source.name)
        return BT_NO_MEMORY(error);
    BT_TRY(bt_parse_yaml(value, strlen(value), source, arena, &node, error));
    return set_node(config, key, node, arena, error);
}

bt_status bt_config_open(const char *path, bt_arena *arena, bt_config *config, bt_error *error)
{
    *config = (bt_config){.root = {.kind = BT_NODE_MAP, .place = "the config"}};
    if (!path)
        return BT_OK;
    if (!(path = bt_format(arena, "%s", path)))
        return BT_NO_MEMORY(error);
    const char *ending = strrchr(path, '.'), *slash = strrchr(path, '/');
    if (!ending || (strcasecmp(ending, ".yaml") != 0 && strcasecmp(ending, ".yml") != 0))
        return set_node(config, "offsets.file", (bt_node){.kind = BT_NODE_TEXT, .text = path, .place = path}, arena,
                        error);
    bt_bytes file;
    const char *folder = slash ? bt_format(arena, "%.*s", (int)(slash - path), path) : NULL;
    if (slash && !folder)
        return BT_NO_MEMORY(error);
    BT_TRY(bt_read_file(path, MAX_CONFIG_BYTES, arena, &file, error));
    BT_TRY(bt_config_parse(file.bytes, file.size, path, folder, arena, config, error));
    config->path = path;
    return BT_OK;
}

bt_status bt_config_resolve(bt_config *config, bt_arena *arena, bt_error *error)
{
    const bt_schema *schemas[BT_STEP_COUNT];
    int count = 0;
    for (int id = 0; id < BT_STEP_COUNT; id++)
        if (bt_steps[id]->options)
            schemas[count++] = bt_steps[id]->options;
    for (const bt_node *item = config->root.items; item < config->root.items + config->root.count; item++) {
        if (!top_level_field(item->key)) {
            bt_unknown_key(item->key, "", schemas, count, error);
            bt_error_prefix(error, "%s", item->place);
            return BT_BAD_INPUT;
        }
    }
    for (int id = 0; id < BT_STEP_COUNT; id++) {
        const bt_schema *schema = bt_steps[id]->options;
        if (schema && !(config->options[id] = bt_alloc(arena, 1, schema->size)))
            return BT_NO_MEMORY(error);
        if (schema)
            BT_TRY(bt_bind(schema, &config->root, arena, config->options[id], error));
    }
    return BT_OK;
}

void bt_config_write(const bt_config *config, bt_buffer *out)
{
    for (int id = 0; id < BT_STEP_COUNT; id++)
        if (bt_steps[id]->options)
            bt_write_options(out, bt_steps[id]->options, config->options[id]);
}

static bt_status protect_paths(const bt_schema *schema, const void *record, bt_folder *folder, bt_error *error)
{
    for (const bt_field *field = schema->fields; field < schema->fields + schema->field_count; field++) {
        size_t count;
        const char *value = bt_field_values(field, record, &count);
        for (size_t i = 0; i < count; i++, value += bt_field_size(field)) {
            if (field->type == BT_RECORD)
                BT_TRY(protect_paths(field->schema, value, folder, error));
            else if (field->type == BT_PATH && *(const char *const *)value)
                BT_TRY(bt_folder_protect(folder, *(const char *const *)value, error));
        }
    }
    return BT_OK;
}

bt_status bt_config_protect_inputs(const bt_config *config, bt_folder *folder, bt_error *error)
{
    for (int id = 0; id < BT_STEP_COUNT; id++)
        if (bt_steps[id]->options)
            BT_TRY(protect_paths(bt_steps[id]->options, config->options[id], folder, error));
    return config->path ? bt_folder_protect(folder, config->path, error) : BT_OK;
}
