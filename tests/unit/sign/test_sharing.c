/*
 * Many senders on one sign for days, seeded. The test keeps its own list of what is alive, and
 * holds the sign against it: the highest priority shows, and no equal waits more than a round.
 * That every write ends exactly once is checked by the world.
 */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/sign/world.h"

#define SETTLING     (1500 * MILLISECOND) /* the longest effect used here, and a frame */
#define LONGEST_TURN (12 * SECOND + SETTLING)

enum {
    SENDERS = 12,
    PAGE = -1,
};

/* Each sender owns one page or keyed message, whose text starts with the sender's letter. */
struct sender {
    bool alive, timed;
    int priority;
    usec expires;
    usec duration, seen_for; /* of a timed message */
    usec passed_over;        /* the time that equals have had since it last showed */
    int upsets;              /* what has since given an equal more time */
};

static struct world w;
static struct sender senders[SENDERS];
static unsigned short seed[3];
static usec last_change;

static int dice(int sides)
{
    return (int)(nrand48(seed) % sides);
}

static void name_of(int index, char name[2])
{
    name[0] = (char)('a' + index);
    name[1] = '\0';
}

static void write_something(int index)
{
    static const char *const priorities[] = {"info", "warning", "critical"};
    static const char *const effects_used[] = {"direct", "direct", "dissolve", "char-wipe-left"};
    struct sender *sender = &senders[index];
    char name[2];
    name_of(index, name);

    int ttl = 20 + dice(dice(2) ? 200 : 20000);
    int duration = 1 + dice(12);
    json_t *body = world_json("{'text': '%s %d', 'effect': '%s', 'ttl': %d, 'duration': %d}", name,
                              dice(1000), effects_used[dice(4)], ttl, duration);
    int priority = index < SENDERS / 3 ? PAGE : dice(3);
    if (!sender->alive || sender->priority != priority)
        *sender = (struct sender){.alive = true, .priority = priority};
    sender->expires = w.now.mono + ttl * SECOND;
    sender->duration = duration * SECOND;
    sender->seen_for = 0;
    sender->timed = priority != PAGE && dice(3);

    if (priority == PAGE) {
        assert_true(world_page(&w, name, body));
        return;
    }
    json_object_update_new(body,
                           world_json("{'key': '%s', 'priority': '%s', 'hold': %s}", name,
                                      priorities[priority], sender->timed ? "false" : "true"));
    assert_true(world_message(&w, body));
}

static void delete_something(int index)
{
    char name[2];
    name_of(index, name);
    bool found = index < SENDERS / 3 ? sign_delete_page(w.sign, name, world_write(&w))
                                     : sign_delete_message(w.sign, name, world_write(&w));
    assert_int_equal(found, senders[index].alive);
    senders[index].alive = false;
}

static void note_change(void)
{
    last_change = w.now.mono;
    for (int i = 0; i < SENDERS; i++)
        senders[i].upsets++;
}

/* A timed message may end only once it has had its time, and must end soon after. */
static void follow_ends(void)
{
    for (int i = 0; i < SENDERS; i++) {
        struct sender *sender = &senders[i];
        char name[2];
        name_of(i, name);
        bool over = sender->alive && w.now.mono >= sender->expires;
        if (sender->alive && sender->timed && !over && w.stirred == w.now.mono) {
            json_t *listed = sign_describe_message(w.sign, name, w.now);
            over = !listed;
            json_decref(listed);
            assert_true(!over || sender->seen_for >= sender->duration - 100 * MILLISECOND);
            assert_true(sender->seen_for <= sender->duration + 2 * LONGEST_TURN);
        }
        if (over) {
            sender->alive = false;
            note_change();
        }
    }
}

static void check_sign(int shown, usec elapsed)
{
    int top = PAGE - 1;
    for (int i = 0; i < SENDERS; i++)
        top = senders[i].alive && senders[i].priority > top ? senders[i].priority : top;
    if (shown >= 0) {
        senders[shown].seen_for += elapsed;
        senders[shown].passed_over = senders[shown].upsets = 0;
    }
    if (w.now.mono - elapsed < last_change + 2 * SETTLING)
        return;

    if (top < PAGE) {
        assert_int_equal(shown, -1);
        return;
    }
    assert_true(shown >= 0 && senders[shown].alive);
    assert_int_equal(senders[shown].priority, top);
    for (int i = 0; i < SENDERS; i++) {
        if (i == shown || !senders[i].alive || senders[i].priority != top)
            continue;
        senders[i].passed_over += elapsed;
        assert_true(senders[i].passed_over <= (SENDERS + senders[i].upsets) * LONGEST_TURN);
    }
}

static void share_for(const char *keys, usec duration, unsigned short number, int pace_seconds)
{
    world_init(&w, keys);
    memset(senders, 0, sizeof senders);
    memcpy(seed, (unsigned short[]){number, 9008, 1}, sizeof seed);
    usec end = w.now.mono + duration;
    char letter = 0;

    while (w.now.mono < end) {
        int index = dice(SENDERS);
        if (dice(4))
            write_something(index);
        else
            delete_something(index);
        note_change();

        usec next = w.now.mono + (dice(3) ? dice(pace_seconds) * SECOND : 0) + dice(SECOND);
        while (w.now.mono < next) {
            usec before = w.now.mono;
            /* Reading the sign is the costly part, so a resting one is read only now and then. */
            if (before < w.stirred + 2 * SETTLING || dice(500) == 0)
                letter = world_row(&w, 0)[0];
            world_step(&w, next);
            check_sign(letter ? letter - 'a' : -1, w.now.mono - before);
            follow_ends();
        }
    }
    world_finish(&w);
}

TEST(a_crowd_of_senders_shares_the_sign_fairly)
{
    for (unsigned short number = 1; number <= 3; number++)
        share_for("panels = 1", HOUR / 2, number, 20);
}

/* On a sign that is cheap to keep: days of EDF's refresh would take most of the time. */
TEST(and_goes_on_doing_so_for_days)
{
    share_for("driver = edc\nrefresh = 1h", 2 * DAY, 7, 3000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crowd_of_senders_shares_the_sign_fairly),
        cmocka_unit_test(and_goes_on_doing_so_for_days),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
