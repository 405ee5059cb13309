/*
 * Many senders on one sign for days, seeded. The test keeps its own list of live items, and checks
 * the sign against it. The highest priority must show. While an item waits, each other item of the
 * same priority may have at most one turn. world.h checks that every write ends exactly once.
 */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/sign/world.h"

#define SETTLING (1500 * MILLISECOND) /* the longest effect used here, and a frame */
/* The longest duration, and a glance of 2 s after each of two disturbances. */
#define LONGEST_TURN (12 * SECOND + 2 * (2 * SECOND + SETTLING))

enum {
    SENDERS = 12,
    PAGE_SENDERS = 4, /* the first of them */
    PAGE = -1,
};

/* Each sender owns one page or keyed message, whose text starts with the sender's letter. */
struct sender {
    bool alive, timed;
    int priority;
    usec expires;
    usec duration, seen_for; /* of a timed message */
    usec ahead_of[SENDERS];  /* the time that it has had since each equal last showed */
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

static void start_waiting(int index)
{
    for (int i = 0; i < SENDERS; i++)
        senders[i].ahead_of[index] = 0;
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
    int priority = index < PAGE_SENDERS ? PAGE : dice(3);
    if (sender->alive && dice(4))
        priority = sender->priority;
    if (!sender->alive || sender->priority != priority) {
        *sender = (struct sender){.alive = true, .priority = priority};
        start_waiting(index);
    }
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
    bool found = index < PAGE_SENDERS ? sign_delete_page(w.sign, name, world_write(&w))
                                      : sign_delete_message(w.sign, name, world_write(&w));
    assert_int_equal(found, senders[index].alive);
    senders[index].alive = false;
}

/* A timed message may end only once it has had its time, and must end soon after. */
static void follow_ends(void)
{
    for (int i = 0; i < SENDERS; i++) {
        struct sender *sender = &senders[i];
        char name[2];
        name_of(i, name);
        bool over = sender->alive && w.now.mono >= sender->expires;
        if (sender->alive && sender->timed && !over && w.last_event_at == w.now.mono) {
            json_t *listed = sign_describe_message(w.sign, name, w.now);
            over = !listed;
            json_decref(listed);
            assert_true(!over || sender->seen_for >= sender->duration - 100 * MILLISECOND);
            assert_true(sender->seen_for <= sender->duration + LONGEST_TURN);
        }
        if (over) {
            sender->alive = false;
            last_change = w.now.mono;
        }
    }
}

static void check_turns(int shown, usec elapsed)
{
    struct sender *sender = &senders[shown];
    sender->seen_for += elapsed;
    start_waiting(shown);
    for (int i = 0; sender->alive && i < SENDERS; i++) {
        if (i == shown || !senders[i].alive || senders[i].priority != sender->priority)
            continue;
        sender->ahead_of[i] += elapsed;
        assert_in_range(sender->ahead_of[i], 0, LONGEST_TURN);
    }
}

static void check_priority(int shown, usec elapsed)
{
    int top = PAGE - 1;
    for (int i = 0; i < SENDERS; i++)
        top = senders[i].alive && senders[i].priority > top ? senders[i].priority : top;
    if (w.now.mono - elapsed < last_change + 2 * SETTLING)
        return;

    if (top < PAGE) {
        assert_int_equal(shown, -1);
        return;
    }
    assert_true(shown >= 0 && senders[shown].alive);
    assert_int_equal(senders[shown].priority, top);
}

static void share_for(const char *keys, usec duration, int crowd, int pace_seconds)
{
    world_init(&w, keys);
    memset(senders, 0, sizeof senders);
    memcpy(seed, (unsigned short[]){crowd, 9008, pace_seconds}, sizeof seed);
    usec end = w.now.mono + duration;
    char letter = 0;
    int index = 0;

    while (w.now.mono < end) {
        index = dice(2) ? index : dice(crowd); /* senders write in bursts */
        if (dice(4))
            write_something(index);
        else
            delete_something(index);
        last_change = w.now.mono;

        usec next = w.now.mono + (dice(3) ? dice(pace_seconds) * SECOND : 0) + dice(SECOND);
        while (w.now.mono < next) {
            usec before = w.now.mono;
            /* Reading the sign is the costly part, so a resting one is read only now and then. */
            if (before < w.last_event_at + 2 * SETTLING || dice(500) == 0)
                letter = world_row(&w, 0)[0];
            world_step(&w, next);
            if (letter >= 'a' && letter < 'a' + SENDERS) /* it is neither blank nor half drawn */
                check_turns(letter - 'a', w.now.mono - before);
            check_priority(letter ? letter - 'a' : -1, w.now.mono - before);
            follow_ends();
        }
    }
    world_finish(&w);
}

TEST(a_crowd_of_senders_shares_the_sign_fairly)
{
    for (int crowd = PAGE_SENDERS; crowd <= SENDERS; crowd += 4)
        share_for("panels = 1", HOUR / 2, crowd, 20);
}

/* On a sign that is cheap to keep: days of EDF's refresh would take most of the time. */
TEST(and_goes_on_doing_so_for_days)
{
    share_for("driver = edc\nrefresh = 1h", 2 * DAY, SENDERS, 3000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crowd_of_senders_shares_the_sign_fairly),
        cmocka_unit_test(and_goes_on_doing_so_for_days),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
