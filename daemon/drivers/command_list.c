/* Reads lists of device commands, queues them, and answers them. */
#include "daemon/drivers/command_list.h"

#include <assert.h>
#include <stdlib.h>

#include "daemon/base/list.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"
#include "daemon/drivers/command_fields.h"

static bool find_type(const struct command_type *types, struct command_request *request)
{
    const char *name = json_string_value(json_object_get(request->object, "command"));
    struct suggestion known = {.word = name ? name : ""};
    for (request->type = types; request->type->name; request->type++) {
        int index;
        if (parse_choice(known.word, (const char *const[]){request->type->name, NULL}, &index))
            return true;
        suggestion_offer(&known, request->type->name);
    }
    if (!name)
        return command_refuse(request, "command", "must be one of %s", known.list);
    return command_refuse(request, "command", "cannot be \"%.40s\": %s", name,
                          suggestion_text(&known, NULL));
}

static bool read_command(const struct command_type *types, struct command_request *request,
                         struct device_command *command)
{
    if (!json_is_object(request->object))
        return problem_in_field(request->problem, request->path,
                                "must be an object, such as {\"command\": \"%s\"}", types->name);
    if (!find_type(types, request))
        return false;
    command->name = request->type->name;
    return request->type->compose(request, command);
}

static void destroy_list(struct command_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        buffer_finish(&list->commands[i].bytes);
    json_decref(list->answers);
    free(list);
}

static struct command_list *read_list(const struct command_type *types, const struct device *device,
                                      size_t unit, json_t *commands, struct problem *problem)
{
    bool alone = json_is_object(commands);
    size_t count = alone ? 1 : json_array_size(commands);
    if (count == 0 || count > MAX_COMMANDS_IN_LIST) {
        problem_in_field(problem, "commands", "must be a list of 1 to %d commands",
                         MAX_COMMANDS_IN_LIST);
        return NULL;
    }

    struct command_list *list = must_alloc(sizeof *list + count * sizeof list->commands[0]);
    list->unit = unit;
    list->count = count;
    list->answers = json_array();
    for (size_t i = 0; i < count; i++) {
        struct field_path path = field_path_index("commands", i);
        struct command_request request = {
            .device = device,
            .unit = unit,
            .object = alone ? commands : json_array_get(commands, i),
            .path = alone ? "" : path.text,
            .problem = problem,
        };
        if (!read_command(types, &request, &list->commands[i])) {
            destroy_list(list);
            return NULL;
        }
    }
    return list;
}

void command_queue_init(struct command_queue *queue, const struct device *device,
                        const struct device_setup *setup)
{
    *queue = (struct command_queue){
        .device = device, .listener = setup->listener, .context = setup->context};
    TAILQ_INIT(&queue->lists);
}

void command_queue_finish(struct command_queue *queue)
{
    struct command_list *list, *next;
    TAILQ_FOREACH_SAFE (list, &queue->lists, entry, next)
        destroy_list(list);
}

bool command_queue_add(struct command_queue *queue, const struct command_type *types, size_t unit,
                       uint64_t id, uint64_t arrival, json_t *commands, struct problem *problem)
{
    if (queue->count == MAX_COMMAND_LISTS)
        return problem_set(problem, PROBLEM_FULL,
                           "%d lists of commands are waiting already: try again when they are sent",
                           MAX_COMMAND_LISTS);
    struct command_list *list = read_list(types, queue->device, unit, commands, problem);
    if (!list)
        return false;
    list->id = id;
    list->arrival = arrival;
    TAILQ_INSERT_TAIL(&queue->lists, list, entry);
    queue->count++;
    return true;
}

struct command_list *command_queue_first(const struct command_queue *queue)
{
    return TAILQ_FIRST(&queue->lists);
}

const struct device_command *command_queue_in_flight(const struct command_queue *queue)
{
    const struct command_list *list = command_queue_first(queue);
    if (!list || list->begun == json_array_size(list->answers))
        return NULL;
    return &list->commands[list->begun - 1];
}

const struct device_command *command_queue_begin(struct command_queue *queue)
{
    struct command_list *list = command_queue_first(queue);
    assert(list && list->begun < list->count && !command_queue_in_flight(queue));
    const struct device_command *command = &list->commands[list->begun++];
    list->drew |= command->draws;
    return command;
}

void command_queue_end(struct command_queue *queue, json_t *reply)
{
    const struct device_command *command = command_queue_in_flight(queue);
    assert(command);
    json_t *answer = json_pack("{ss}", "command", command->name);
    json_object_update_new(answer, reply);
    json_array_append_new(command_queue_first(queue)->answers, answer);
}

static void report_first(struct command_queue *queue, usec now, const struct problem *problem)
{
    struct command_list *list = command_queue_first(queue);
    assert(list && queue->count > 0);
    TAILQ_REMOVE(&queue->lists, list, entry);
    queue->count--;
    assert(command_queue_first(queue) != list);
    queue->listener(queue->context, &(struct device_event){
                                        .kind = DEVICE_ANSWERED,
                                        .at = now,
                                        .unit = list->unit,
                                        .id = list->id,
                                        .drew = list->drew,
                                        .answer = problem ? NULL : list->answers,
                                        .problem = problem,
                                    });
    destroy_list(list);
}

void command_queue_answer_first(struct command_queue *queue, usec now)
{
    const struct command_list *list = command_queue_first(queue);
    assert(list && json_array_size(list->answers) == list->count);
    report_first(queue, now, NULL);
}

void command_queue_fail_first(struct command_queue *queue, usec now, enum problem_kind kind,
                              const char *reason)
{
    const struct command_list *list = command_queue_first(queue);
    struct problem problem;
    problem_set(&problem, kind, "%s, with %zu of the %zu command%s sent", reason, list->begun,
                list->count, plural((double)list->count));
    report_first(queue, now, &problem);
}

void command_queue_fail_all(struct command_queue *queue, usec now, enum problem_kind kind,
                            const char *reason)
{
    while (queue->count > 0)
        command_queue_fail_first(queue, now, kind, reason);
}
