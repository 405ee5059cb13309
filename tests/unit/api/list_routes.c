/* Prints the route table as JSON, for tests outside the daemon. */
#include "api/route.h"
#include "daemon/base/scalar.h"

static json_t *describe_field(const struct field *field)
{
    static const char *const types[] = {
        [FIELD_BOOL] = "boolean",  [FIELD_SWITCH] = "boolean",    [FIELD_INT] = "integer",
        [FIELD_NUMBER] = "number", [FIELD_DURATION] = "duration", [FIELD_CHOICE] = "choice",
        [FIELD_NAME] = "name",     [FIELD_TEXT] = "text",         [FIELD_JSON] = "json",
    };
    json_t *choices = field->choices ? json_array() : NULL;
    for (size_t i = 0; choices && field->choices[i]; i++)
        json_array_append_new(choices, json_string(field->choices[i]));
    bool ranged = field->min < field->max;
    return json_pack("{ss sb so* so* so*}", "type", types[field->type], "required", field->required,
                     "min", ranged ? scalar_number(field->min) : NULL, "max",
                     ranged ? scalar_number(field->max) : NULL, "choices", choices);
}

static json_t *describe_tables(const struct field *const tables[], size_t count)
{
    json_t *fields = json_object();
    for (size_t i = 0; i < count && tables[i]; i++) {
        for (const struct field *field = tables[i]; field->name; field++)
            json_object_set_new(fields, field->name, describe_field(field));
    }
    return fields;
}

static json_t *describe_route(const struct route *route)
{
    static const char *const kinds[] = {
        [ROUTE_READ] = "read", [ROUTE_PUBLIC] = "public", [ROUTE_WRITE] = "write"};
    struct body_shape shape = route->shape ? *route->shape : (struct body_shape){0};
    const struct field *controls[] = {route->kind == ROUTE_WRITE ? control_fields : NULL,
                                      shape.options};
    return json_pack("{ss ss sb ss so so ss? ss? sb sb sb sb sI}", "method", route->method, "path",
                     route->path, "per_sign", route->per_sign, "kind", kinds[route->kind], "fields",
                     describe_tables(shape.tables, SHAPE_MAX_TABLES), "controls",
                     describe_tables(controls, 2), "text_field", shape.text_field, "list_field",
                     shape.list_field, "open", shape.open, "foreign", shape.foreign, "sniffed",
                     shape.sniffed, "for_senders", route->for_senders, "body_limit",
                     (json_int_t)route_body_limit(route));
}

int main(void)
{
    json_t *list = json_array();
    for (const struct route *route = routes; route->method; route++)
        json_array_append_new(list, describe_route(route));
    int failed = json_dumpf(list, stdout, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    json_decref(list);
    return failed != 0;
}
