/* How a build without libmosquitto treats [mqtt]. It is linked with absent.c. */
#include <string.h>

#include "api/mqtt/mqtt.h"
#include "tests/unit/unit.h"

TEST(only_a_broker_is_refused)
{
    struct problem problem;
    struct config *off = config_parse("[mqtt]\ngroups = all", &problem);
    struct config *on = config_parse("[mqtt]\nbroker = nas", &problem);
    assert_true(mqtt_prepare(NULL, off, &problem));
    assert_false(mqtt_prepare(NULL, on, &problem));
    assert_non_null(strstr(problem.detail, "built without MQTT"));
    config_destroy(off);
    config_destroy(on);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_a_broker_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
