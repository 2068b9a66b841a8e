#include "formats/data/buffer.h"
#include "formats/read/yaml.h"
#include "pipeline/config.h"
#include "tests/support/ingesting.h"
#include "tests/support/support.h"

static bt_status parse(const char *content, bt_node *root)
{
    return bt_parse_yaml(content, strlen(content), (bt_yaml_source){"a.yaml", 1, NULL}, &test_arena, root, &test_error);
}

Test(yaml, a_config_from_windows_reads_like_a_clean_one)
{
    static const char *const ways[] = {"(printf '\\357\\273\\277'; cat)", "iconv -f UTF-8 -t UTF-16",
                                       "iconv -f UTF-8 -t UTF-16LE", "iconv -f UTF-8 -t CP949"};
    write_scratch("clean.yaml", "# 선체\r\nhull:\r\n  name: 한바다\r\n  lpp: 12.5\r\n");
    for (int i = 0; i < BT_LENGTH(ways); i++) {
        bt_config config;
        cr_assert_eq(shell("cat clean.yaml | %s > saved.yaml", ways[i]).status, 0);
        assert_ok(bt_config_open(scratch("saved.yaml"), &test_arena, &config, &test_error));
        assert_ok(bt_config_resolve(&config, &test_arena, &test_error));
        const bt_particulars *hull = config.options[BT_STEP_HULL];
        cr_expect_str_eq(hull->name, "한바다");
        expect_near(hull->lpp, 12.5, 0);
    }
}

Test(yaml, aliases_are_copies_and_merged_keys_yield)
{
    bt_node root;
    assert_ok(parse(read_whole(sample("yaml-aliases.yaml"), NULL), &root));
    const bt_node *variation = &root.items[1];
    cr_assert_eq(variation->count, 2);
    cr_expect_str_eq(variation->items[0].text, "2");
    cr_expect_str_eq(variation->items[1].text, "40.64");
    assert_ok(parse("a: &list [1, 2]\nb: *list\n", &root));
    cr_expect(root.items[1].count == 2 && root.items[0].items != root.items[1].items);
}

Test(yaml, limits_and_repeats_are_refused)
{
    bt_node root;
    const char *laughs = "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1]\n", *deep = "a0: &a0 [1]\n";
    for (int i = 1; i < 40; i++) {
        laughs = text("%sa%d: &a%d [*a%d, *a%d, *a%d, *a%d]\n", laughs, i, i, i - 1, i - 1, i - 1, i - 1);
        deep = text("%sa%d: &a%d [*a%d]\n", deep, i, i, i - 1);
    }
    bt_buffer many = {0};
    for (int i = 0; i <= 50000; i++)
        bt_printf(&many, "k%d: 1\n", i % 50000);
    const char *const cases[][2] = {{laughs, "aliases"},
                                    {deep, "nesting"},
                                    {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nesting"},
                                    {"a: &a [*a]", "anchor"},
                                    {many.bytes, "line 50001: k0 is given twice"}};
    for (int i = 0; i < BT_LENGTH(cases); i++) {
        cr_expect_eq(parse(cases[i][0], &root), BT_BAD_INPUT);
        expect_contains(test_error.message, cases[i][1]);
    }
    bt_buffer_free(&many);
}
