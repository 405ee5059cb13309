/* The store with damaged files, failing disks and a second daemon. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "tests/unit/store/rig.h"

#define NEWER "{\"format\": 3, \"word\": \"future\"}"

RIG_TEST(each_damaged_file_is_kept_under_a_name_of_its_own)
{
    static const char *const damaged[] = {
        "",         "{\"format\": 1, \"wo",     "[1]",
        "{}",       "{\"format\": \"1\"}",      "{\"format\": 0}",
        "\xff\xfe", "{\"format\": 1} and more",
    };
    char name[48];
    for (size_t i = 0; i < COUNT_OF(damaged); i++) {
        rig_put_file(rig, "state.json", damaged[i]);
        assert_null(rig_open(rig));
        assert_status(rig, "set_aside", "damaged");
        assert_true(rig_save(rig, "fresh"));
        rig_close(rig);
    }
    for (size_t i = 0; i < COUNT_OF(damaged); i++) {
        snprintf(name, sizeof name, "state.set-aside-%zu.json", i + 1);
        assert_file(rig, name, damaged[i]);
    }
}

RIG_TEST(a_newer_file_is_set_aside_and_reported)
{
    rig_put_file(rig, "state.json", NEWER);
    assert_null(rig_open(rig));
    assert_status(rig, "set_aside", "newer");
    assert_status(rig, "set_aside", "\"file\":\"state.set-aside-1.json\"");
    assert_status(rig, "ok", "true");
    assert_file(rig, "state.set-aside-1.json", NEWER);
}

RIG_TEST(a_file_that_cannot_be_read_is_set_aside)
{
    char path[160];
    snprintf(path, sizeof path, "%s/state.json", rig->folder);
    assert_int_equal(mkdir(rig->folder, 0700), 0);
    assert_int_equal(mkdir(path, 0700), 0);
    assert_null(rig_open(rig));
    assert_status(rig, "set_aside", "could not be read");
    assert_true(rig_save(rig, "fresh"));
}

RIG_TEST(a_file_that_cannot_be_moved_is_not_written_over)
{
    rig_put_file(rig, "state.json", NEWER);
    disk = (struct disk){.failing = 'R', .error = EPERM};
    assert_null(rig_open(rig));
    assert_status(rig, "set_aside", "\"file\":null");
    assert_false(rig_save(rig, "fresh"));
    assert_status(rig, "error", "Could not set aside");
    assert_file(rig, "state.json", NEWER);

    disk.failing = 0;
    assert_true(rig_save(rig, "fresh"));
    assert_file(rig, "state.set-aside-1.json", NEWER);
    assert_status(rig, "set_aside", "newer");
    assert_saved_word(rig, "fresh");
}

RIG_TEST(a_file_used_in_part_is_kept_once_and_the_part_is_saved)
{
    const char *text = "{\"format\": 1, \"word\": \"good\", \"other\": \"bad\"}";
    rig_put_file(rig, "state.json", text);
    assert_non_null(rig_open(rig));
    rig_set(rig, "good");
    store_set_aside(rig->store, "the other is bad");
    store_set_aside(rig->store, "so is a third");
    uv_run(&rig->loop, UV_RUN_DEFAULT);
    assert_status(rig, "set_aside", "the other is bad");
    assert_file(rig, "state.set-aside-1.json", text);
    assert_file(rig, "state.set-aside-2.json", NULL);
    assert_saved_word(rig, "good");
}

RIG_TEST(a_file_used_in_part_stays_in_place_while_the_disk_is_full)
{
    rig_open(rig);
    assert_true(rig_save(rig, "whole"));
    disk = (struct disk){.failing = 'F', .error = ENOSPC};
    store_set_aside(rig->store, "a reload refused some");
    assert_false(rig_save(rig, "part"));
    assert_saved_word(rig, "whole");

    disk.failing = 0;
    assert_true(rig_save(rig, "part"));
    assert_file(rig, "state.set-aside-1.json", "{\n  \"format\": 2,\n  \"word\": \"whole\"\n}\n");
    assert_saved_word(rig, "part");
}

RIG_TEST(a_full_disk_keeps_the_old_file_and_is_reported_until_a_write_works)
{
    rig_open(rig);
    for (const char *step = "FR"; *step; step++) {
        assert_true(rig_save(rig, "old"));
        assert_status(rig, "error", "null");

        disk = (struct disk){.failing = *step, .error = ENOSPC};
        assert_false(rig_save(rig, "new"));
        assert_int_equal(rig->problem.kind, PROBLEM_NOT_SAVED);
        assert_status(rig, "ok", "false");
        assert_status(rig, "error", "the disk is full");
        assert_status(rig, "unsaved", "true");
        assert_saved_word(rig, "old");
        assert_file(rig, "state.json.new", NULL);
        disk.failing = 0;
    }
    rig_set(rig, "new");
    rig_close(rig);
    assert_saved_word(rig, "new");
}

RIG_TEST(a_write_is_not_called_saved_until_its_folder_is_synced)
{
    rig_open(rig);
    disk = (struct disk){.failing = 'D', .error = EIO};
    assert_false(rig_save(rig, "one"));
    disk.failing = 0;
    assert_true(rig_save(rig, "one"));
}

RIG_TEST(closing_on_a_failing_disk_answers_the_waiters_and_ends)
{
    struct answer answer;
    rig_open(rig);
    disk = (struct disk){.failing = 'F', .error = EROFS};
    rig_set(rig, "one");
    rig_flush(rig, &answer);
    rig_close(rig);
    assert_int_equal(answer.calls, 1);
    assert_non_null(strstr(answer.problem.detail, "Read-only"));
}

RIG_TEST(a_folder_deleted_under_the_daemon_is_made_again)
{
    rig_open(rig);
    assert_true(rig_save(rig, "one"));
    remove_tree(rig->folder);
    assert_true(rig_save(rig, "two"));
    assert_saved_word(rig, "two");
}

RIG_TEST(a_file_in_a_folder_that_turns_up_late_is_not_written_over)
{
    const char *text = "{\"format\": 1, \"word\": \"unread\"}";
    close(creat(rig->folder, 0600));
    assert_null(rig_open(rig));
    assert_status(rig, "error", "Not a directory");
    assert_false(rig_save(rig, "one"));

    unlink(rig->folder);
    rig_put_file(rig, "state.json", text);
    assert_true(rig_save(rig, "one"));
    assert_file(rig, "state.set-aside-1.json", text);
    assert_status(rig, "set_aside", "when the daemon started");
}

RIG_TEST(a_second_daemon_never_touches_the_folder_even_once_the_first_has_gone)
{
    rig_open(rig);
    assert_true(rig_save(rig, "first"));
    struct store *first = rig->store;

    assert_null(rig_open(rig));
    assert_status(rig, "error", "another ledsignd");
    assert_false(rig_save(rig, "second"));
    store_close(first);
    uv_run(&rig->loop, UV_RUN_NOWAIT);
    assert_false(rig_save(rig, "second"));
    rig_close(rig);
    assert_saved_word(rig, "first");
}

RIG_TEST(a_snapshot_that_is_not_json_does_not_replace_the_file)
{
    struct answer answer;
    rig_open(rig);
    assert_true(rig_save(rig, "old"));
    json_object_set_new(rig->state, "word", json_string_nocheck("\xff"));
    rig_flush(rig, &answer);
    rig_await(rig, &answer);
    assert_false(answer.saved);
    assert_saved_word(rig, "old");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_unit_test(each_damaged_file_is_kept_under_a_name_of_its_own),
        rig_unit_test(a_newer_file_is_set_aside_and_reported),
        rig_unit_test(a_file_that_cannot_be_read_is_set_aside),
        rig_unit_test(a_file_that_cannot_be_moved_is_not_written_over),
        rig_unit_test(a_file_used_in_part_is_kept_once_and_the_part_is_saved),
        rig_unit_test(a_file_used_in_part_stays_in_place_while_the_disk_is_full),
        rig_unit_test(a_full_disk_keeps_the_old_file_and_is_reported_until_a_write_works),
        rig_unit_test(a_write_is_not_called_saved_until_its_folder_is_synced),
        rig_unit_test(closing_on_a_failing_disk_answers_the_waiters_and_ends),
        rig_unit_test(a_folder_deleted_under_the_daemon_is_made_again),
        rig_unit_test(a_file_in_a_folder_that_turns_up_late_is_not_written_over),
        rig_unit_test(a_second_daemon_never_touches_the_folder_even_once_the_first_has_gone),
        rig_unit_test(a_snapshot_that_is_not_json_does_not_replace_the_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
