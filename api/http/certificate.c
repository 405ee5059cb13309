/* The certificate and key for TLS. */
#include <string.h>

#include "api/http/engine.h"
#include "daemon/config/secret_file.h"

static bool read_pem(const char *setting, const char *path, struct buffer *out,
                     struct problem *problem)
{
    return secret_file_read(setting, path, out, problem) &&
           (strstr(buffer_text(out), "-----BEGIN ") ||
            problem_set(problem, PROBLEM_INVALID,
                        "%s, %s, is not in PEM form: convert it with openssl", setting, path));
}

bool certificate_load(struct certificate *certificate, const struct http_config *config,
                      struct problem *problem)
{
    if (!config->tls_cert_file && !config->tls_key_file)
        return true;
    if (!config->tls_cert_file || !config->tls_key_file) {
        return problem_set(problem, PROBLEM_INVALID,
                           "TLS needs both http.tls_cert_file and http.tls_key_file");
    }
    return read_pem("http.tls_cert_file", config->tls_cert_file, &certificate->chain, problem) &&
           read_pem("http.tls_key_file", config->tls_key_file, &certificate->key, problem);
}

void certificate_finish(struct certificate *certificate)
{
    buffer_finish(&certificate->chain);
    buffer_finish(&certificate->key);
}

bool certificate_equal(const struct certificate *a, const struct certificate *b)
{
    return strcmp(buffer_text(&a->chain), buffer_text(&b->chain)) == 0 &&
           strcmp(buffer_text(&a->key), buffer_text(&b->key)) == 0;
}
