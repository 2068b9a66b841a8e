#include "formats/read/yaml.h"

#include <string.h>
#include <yaml.h>

enum { MAX_DEPTH = 32 };

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event;
    bt_yaml_source source;
} reader;

static const char *place_at(const reader *r, size_t line, bt_arena *arena)
{
    return r->source.has_lines ? bt_format(arena, "%s, line %zu", r->source.name, line + 1) : r->source.name;
}

static bt_status advance(reader *r, bt_arena *arena, bt_error *error)
{
    yaml_event_delete(&r->event);
    if (yaml_parser_parse(&r->parser, &r->event))
        return BT_OK;
    const char *place = place_at(r, r->parser.problem_mark.line, arena);
    if (!place || r->parser.error == YAML_MEMORY_ERROR)
        return BT_NO_MEMORY(error);
    return BT_FAIL(error, BT_BAD_INPUT, "%s: not valid YAML: %s. Correct it there.", place, r->parser.problem);
}

static bt_status read_node(reader *r, int depth, bt_arena *arena, bt_node *node, bt_error *error)
{
    *node = (bt_node){.place = place_at(r, r->event.start_mark.line, arena), .folder = r->source.folder};
    if (!node->place)
        return BT_NO_MEMORY(error);
    if (r->event.type == YAML_ALIAS_EVENT || depth > MAX_DEPTH)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: an alias, or nesting deeper than %d. Write the value out.",
                       node->place, MAX_DEPTH);
    if (r->event.type == YAML_SCALAR_EVENT) {
        const char *text = (const char *)r->event.data.scalar.value;
        int is_null = r->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                      (!*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0);
        node->kind = is_null ? BT_NODE_NULL : BT_NODE_TEXT;
        return (node->text = bt_format(arena, "%s", text)) ? BT_OK : BT_NO_MEMORY(error);
    }
    node->kind = r->event.type == YAML_MAPPING_START_EVENT ? BT_NODE_MAP : BT_NODE_LIST;
    for (;;) {
        bt_node key = {0}, item;
        BT_TRY(advance(r, arena, error));
        if (r->event.type == YAML_MAPPING_END_EVENT || r->event.type == YAML_SEQUENCE_END_EVENT)
            return BT_OK;
        if (node->kind == BT_NODE_MAP) {
            BT_TRY(read_node(r, depth + 1, arena, &key, error));
            if (!key.text)
                return BT_FAIL(error, BT_BAD_INPUT, "%s: a key must be plain text.", key.place);
            for (int i = 0; i < node->count; i++)
                if (strcmp(node->items[i].key, key.text) == 0)
                    return BT_FAIL(error, BT_BAD_INPUT, "%s: %s is given twice. Keep one.", key.place, key.text);
            BT_TRY(advance(r, arena, error));
        }
        BT_TRY(read_node(r, depth + 1, arena, &item, error));
        item.key = key.text;
        item.place = key.place ? key.place : item.place;
        BT_PUSH(node->items, node->count, item);
    }
}

static bt_status read_document(reader *r, bt_arena *arena, bt_node *root, bt_error *error)
{
    *root = (bt_node){.place = r->source.name};
    BT_TRY(advance(r, arena, error));
    BT_TRY(advance(r, arena, error));
    if (r->event.type == YAML_STREAM_END_EVENT)
        return BT_OK;
    BT_TRY(advance(r, arena, error));
    BT_TRY(read_node(r, 0, arena, root, error));
    BT_TRY(advance(r, arena, error));
    BT_TRY(advance(r, arena, error));
    if (r->event.type != YAML_STREAM_END_EVENT)
        return BT_FAIL(error, BT_BAD_INPUT, "%s: holds more than one YAML document. Keep one.", r->source.name);
    return BT_OK;
}

bt_status bt_parse_yaml(const char *text, size_t size, bt_yaml_source source, bt_arena *arena, bt_node *root,
                        bt_error *error)
{
    reader r = {.source = source};
    if (!yaml_parser_initialize(&r.parser))
        return BT_NO_MEMORY(error);
    yaml_parser_set_input_string(&r.parser, (const unsigned char *)text, size);
    bt_status status = read_document(&r, arena, root, error);
    yaml_event_delete(&r.event);
    yaml_parser_delete(&r.parser);
    return status;
}
