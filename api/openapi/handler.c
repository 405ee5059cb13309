/* /openapi.json, which make.py writes during the build. */
#include "api/embed/embedded.h"
#include "api/handlers/handlers.h"

extern const struct embedded_file openapi_files[];

bool handle_get_openapi(struct call *call)
{
    const struct embedded_file *file = &openapi_files[0];
    response_set(call->response, STATUS_OK, TYPE_JSON, file->bytes, file->length);
    return true;
}
