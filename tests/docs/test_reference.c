/* The reference pages are the program's own tables. With BATTEN_UPDATE_DOCS set, these tests rewrite them. */
#include "pipeline/step.h"
#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>

#define MARK "<!-- From here on, tests/docs writes this page from the program's tables. -->\n"

static void expect_page(const char *name, bt_buffer *tables)
{
    const char *path = text("%s/docs/%s", BT_SOURCE_DIR, name), *page = read_whole(path, NULL),
               *mark = strstr(page, MARK);
    cr_assert(mark);
    const char *wanted = text("%.*s" MARK "%s", (int)(mark - page), page, tables->bytes);
    bt_buffer_free(tables);
    FILE *file = getenv("BATTEN_UPDATE_DOCS") ? fopen(path, "wb") : NULL;
    if (file)
        cr_assert(fputs(wanted, file) >= 0 && fclose(file) == 0);
    cr_expect(file || strcmp(page, wanted) == 0,
              "docs/%s is out of date: BATTEN_UPDATE_DOCS=1 ./dev test --filter 'docs/*'", name);
}

static void put_values(bt_buffer *out, const bt_field *field)
{
    static const char *const kinds[] = {[BT_REAL] = "number", [BT_INT] = "whole number",       [BT_TEXT] = "text",
                                        [BT_RECORD] = "keys", [BT_FLAG] = "true, false",       [BT_CHOICE] = "",
                                        [BT_PATH] = "path",   [BT_NUMBERS] = "number or list", [BT_TREE] = "free form"};
    bt_printf(out, "%s%s", field->extent == BT_ONE ? "" : "list: ", kinds[field->type]);
    for (int i = 0; field->choices && field->choices[i]; i++)
        bt_printf(out, "%s%s", i ? ", " : "", field->choices[i]);
    if (field->range == BT_BETWEEN)
        bt_printf(out, ", %g to %g", field->low, field->high);
    else if (field->range != BT_ANY)
        bt_puts(out, field->range == BT_POSITIVE ? " > 0" : " ≥ 0");
    if (field->zero_word)
        bt_printf(out, ", or %s", field->zero_word);
}

static void put_key(bt_buffer *out, const bt_field *field, const char *key, int depth)
{
    cr_expect(field->help, "%s has no help", key);
    if (depth || field->type != BT_RECORD) {
        bt_printf(out, "| `%s` | ", key);
        put_values(out, field);
        bt_printf(out, " | %s | %s | %s |\n", field->unit ? field->unit : "",
                  field->required   ? "required"
                  : field->fallback ? field->fallback
                                    : "",
                  field->help);
    }
    for (int i = 0; field->type == BT_RECORD && i < field->schema->field_count; i++) {
        const bt_field *inner = &field->schema->fields[i];
        if (inner->type != BT_GIVEN)
            put_key(out, inner, text("%s%s.%s", key, field->extent == BT_ONE ? "" : ".N", inner->name), depth + 1);
    }
}

Test(docs, the_config_page_lists_every_key)
{
    bt_buffer out = {0};
    for (int id = 0; id < BT_STEP_COUNT; id++) {
        for (int i = 0; bt_steps[id]->options && i < bt_steps[id]->options->field_count; i++) {
            const bt_field *field = &bt_steps[id]->options->fields[i];
            bt_printf(&out,
                      "\n## %s\n\n`%s`: %s.\n\n| Key | Values | Unit | Default | Meaning |\n|---|---|---|---|---|\n",
                      field->name, field->name, field->help);
            put_key(&out, field, field->name, 0);
        }
    }
    expect_page("config.md", &out);
}

/* A struct that stands in several places is spelled out at the first. */
typedef struct {
    bt_buffer out;
    int count;
    const bt_schema *schemas[256];
    const char *paths[256];
} listing;

static const char *first_place(listing *list, const bt_schema *schema, const char *path)
{
    for (int i = 0; i < list->count; i++)
        if (list->schemas[i] == schema)
            return list->paths[i];
    cr_assert(list->count < BT_LENGTH(list->schemas));
    list->schemas[list->count] = schema;
    list->paths[list->count++] = path;
    return NULL;
}

static void put_datasets(listing *list, const bt_schema *schema, const char *stage, const char *prefix)
{
    for (const bt_field *field = schema->fields; field < schema->fields + schema->field_count; field++) {
        int is_group = field->type == BT_RECORD, is_list = field->extent != BT_ONE;
        const char *path = text("%s%s%s", prefix, field->name, is_group ? "/" : "");
        const char *earlier = is_group ? first_place(list, field->schema, text("%s/%s", stage, path)) : NULL;
        const char *type = field->type == BT_REAL ? "real" : field->type == BT_TEXT ? "text" : "int";
        bt_printf(&list->out, "| `%s` | %s%s | %s | %s", path, is_group ? (is_list ? "rows" : "group") : type,
                  is_list && !is_group ? " array" : "", field->unit ? field->unit : "", field->help ? field->help : "");
        for (int i = 0; field->choices && field->choices[i]; i++)
            bt_printf(&list->out, "%s%d %s", i ? ", " : field->help ? ": " : "", i, field->choices[i]);
        bt_puts(&list->out, earlier ? text("%sas `%s` |\n", field->help ? "; " : "", earlier) : " |\n");
        if (is_group && !earlier)
            put_datasets(list, field->schema, stage, path);
    }
}

Test(docs, the_formats_page_lists_every_dataset)
{
    listing list = {0};
    for (int id = 0; id < BT_STEP_COUNT; id++) {
        const bt_step *step = bt_steps[id];
        if (!step->result)
            continue;
        const char *earlier = first_place(&list, step->result, text("%s/", step->name));
        bt_printf(&list.out, "\n### %s\n\n", step->name);
        bt_puts(&list.out,
                earlier ? text("As `%s`.\n", earlier) : "| Dataset | Kind | Unit | Meaning |\n|---|---|---|---|\n");
        if (!earlier)
            put_datasets(&list, step->result, step->name, "");
    }
    expect_page("formats.md", &list.out);
}

Test(docs, the_man_page_and_completion_know_every_command_and_option)
{
    write_scratch(
        "check.sh",
        text("batten='%s'; . '%s/pipeline/library/completion.bash'; page=$(tr -d '\\\\' < '%s/docs/batten.1')\n"
             "offer() { COMP_WORDS=(\"$batten\" \"$@\"); COMP_CWORD=$#; _batten; echo \"${COMPREPLY[@]}\"; }\n"
             "for command in $(offer ''); do for word in $command $(offer $command -); do\n"
             "  grep -qE -- \"^\\.B[IR]? \\\"?$word\" <<<\"$page\" || echo \"no $word\"; done; done\n"
             "offer se; offer run --fr; offer run x --until hyd; offer run x --set hull.dr\n",
             BT_PROGRAM, BT_SOURCE_DIR, BT_SOURCE_DIR));
    cr_expect_str_eq(shell("bash check.sh").out, "series\n--from\nhydrostatics\nhull.draft=\n");
}
