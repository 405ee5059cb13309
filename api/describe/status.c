/* The document of GET /status. */
#include "api/describe/status.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "api/mqtt/mqtt.h"
#include "daemon/base/calendar.h"
#include "daemon/base/scalar.h"

#define ZONES_FOLDER "zoneinfo/"

/* Its name as TZ or the link /etc/localtime gives it, or else its abbreviation. */
static json_t *describe_zone(usec wall)
{
    char name[256] = "";
    const char *chosen = getenv("TZ");
    if (chosen)
        snprintf(name, sizeof name, "%s", chosen + (*chosen == ':'));
    if (!chosen || strcmp(name, "/etc/localtime") == 0) {
        ssize_t length = readlink("/etc/localtime", name, sizeof name - 1);
        name[length < 0 ? 0 : length] = '\0';
    }
    text_make_printable(name);
    const char *folder = strstr(name, ZONES_FOLDER);
    if (folder || (chosen && *name && *name != '/'))
        return json_string(folder ? folder + strlen(ZONES_FOLDER) : name);

    struct tm local = {.tm_zone = "UTC"};
    localtime_r(&(time_t){wall / SECOND}, &local);
    return json_string(local.tm_zone);
}

json_t *status_describe(const struct api *api, const struct sign *sign, usec now)
{
    json_t *status = json_object();
    link_describe(sign_link(sign), sign_unit(sign), now, status);
    sign_describe(sign, status);

    struct store *store = service_store(api->service);
    json_object_set_new(status, "store", store ? store_describe(store) : json_null());
    json_object_set_new(status, "mqtt", mqtt_describe(api->mqtt, sign));
    json_object_set_new(status, "version", json_string(LEDSIGND_VERSION));
    json_object_set_new(status, "uptime", json_integer((now - api->started) / SECOND));
    usec wall = clock_now().wall;
    json_object_set_new(status, "time", local_time_describe(wall));
    json_object_set_new(status, "time_zone", describe_zone(wall));
    return status;
}
