/* Reads the password, and sets up TLS. */
#include "api/mqtt/credentials.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>
#include <string.h>
#include <unistd.h>

#include "api/body/encoding.h"
#include "daemon/base/memory.h"
#include "daemon/config/secret_file.h"

enum {
    PASSWORD_LIMIT = 8192 /* some brokers' passwords are signed tokens */
};

static bool refuse_file(struct problem *problem, const char *setting, const char *path,
                        const char *why)
{
    return problem_set(problem, PROBLEM_INVALID, "Could not use %s, %s: %s", setting, path, why);
}

/* Spaces are kept, since a password may begin or end with one. */
static char *decode_password(struct slice bytes)
{
    struct buffer text = {0};
    struct problem unused;
    char *password = NULL;
    if (encoding_decode(bytes, "", &text, NULL, &unused)) {
        size_t length = strcspn(buffer_text(&text), "\r\n");
        bool one_line = length + strspn(buffer_text(&text) + length, "\r\n") == text.length;
        if (one_line && length > 0 && length <= PASSWORD_LIMIT)
            password = must_format("%.*s", (int)length, buffer_text(&text));
    }
    buffer_finish(&text);
    return password;
}

static bool load_password(struct mqtt_credentials *credentials, const char *path,
                          struct problem *problem)
{
    const char *setting = "mqtt.password_file";
    struct buffer bytes = {0};
    bool good = secret_file_read(setting, path, &bytes, problem);
    if (good && !(credentials->password = decode_password(slice_of(&bytes))))
        good = refuse_file(problem, setting, path,
                           "it must hold the password, on one line of up to 8 KiB");
    buffer_finish(&bytes);
    return good;
}

/* NULL once they have been destroyed. */
static struct mqtt_credentials *credentials_of(const SSL *ssl)
{
    return SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl));
}

static void note_fault(struct mqtt_credentials *credentials, enum mqtt_cause cause,
                       const char *detail)
{
    if (credentials && !credentials->fault.cause)
        credentials->fault = mqtt_fault_make(cause, detail);
}

static int on_verified(int good, X509_STORE_CTX *store)
{
    const SSL *ssl = X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx());
    if (!good)
        note_fault(credentials_of(ssl), MQTT_UNTRUSTED,
                   X509_verify_cert_error_string(X509_STORE_CTX_get_error(store)));
    return good;
}

static void on_progress(const SSL *ssl, int where, int value)
{
    struct mqtt_credentials *credentials = credentials_of(ssl);
    /* libmosquitto knows only the address, and has asked for a server of that name. */
    if (credentials && (where & SSL_CB_HANDSHAKE_START))
        SSL_set_tlsext_host_name((SSL *)ssl, credentials->server_name);
    if ((where & SSL_CB_READ_ALERT) == SSL_CB_READ_ALERT && value >> 8 == SSL3_AL_FATAL)
        note_fault(credentials, MQTT_TLS_FAILED, SSL_alert_desc_string_long(value));
    /* The handshake's first write is what meets a refusal, and libmosquitto 2.0.21 blames TLS. */
    if (where == SSL_CB_CONNECT_EXIT && errno == ECONNREFUSED &&
        BIO_number_written(SSL_get_wbio(ssl)) == 0)
        note_fault(credentials, MQTT_UNREACHABLE, strerror(ECONNREFUSED));
}

static bool refuse_pem(struct problem *problem, const char *setting, const char *path,
                       const char *why)
{
    return access(path, R_OK) == 0 ? refuse_file(problem, setting, path, why)
                                   : secret_file_refuse(setting, path, errno, problem);
}

static bool load_certificates(SSL_CTX *tls, const struct mqtt_config *config,
                              struct problem *problem)
{
    /* The system's folder is read as needed; its one large file would hold up the loop. */
    if (!config->tls_ca_file)
        SSL_CTX_set_default_verify_dir(tls);
    else if (!SSL_CTX_load_verify_locations(tls, config->tls_ca_file, NULL))
        return refuse_pem(problem, "mqtt.tls_ca_file", config->tls_ca_file,
                          "it must hold certificates in PEM");
    if (!config->tls_cert_file)
        return true;

    /* With no passphrase at all, OpenSSL would ask for one at the terminal. */
    static char no_passphrase[] = "";
    SSL_CTX_set_default_passwd_cb_userdata(tls, no_passphrase);
    if (!SSL_CTX_use_certificate_chain_file(tls, config->tls_cert_file))
        return refuse_pem(problem, "mqtt.tls_cert_file", config->tls_cert_file,
                          "it must hold a certificate in PEM");
    if (!SSL_CTX_use_PrivateKey_file(tls, config->tls_key_file, SSL_FILETYPE_PEM) ||
        !SSL_CTX_check_private_key(tls))
        return refuse_pem(problem, "mqtt.tls_key_file", config->tls_key_file,
                          "it must hold the certificate's own key in PEM, with no passphrase");
    return true;
}

static bool expect_host(struct mqtt_credentials *credentials, const char *host)
{
    X509_VERIFY_PARAM *checks = SSL_CTX_get0_param(credentials->tls);
    if (X509_VERIFY_PARAM_set1_ip_asc(checks, host))
        return true;
    /* A certificate never has the final dot of a full name. */
    int length = (int)strlen(host);
    credentials->server_name = must_format("%.*s", length - (host[length - 1] == '.'), host);
    X509_VERIFY_PARAM_set_hostflags(checks, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    /* To OpenSSL, no name means any, and one that starts with a dot means any below it. */
    return host[0] != '.' && X509_VERIFY_PARAM_set1_host(checks, credentials->server_name, 0);
}

static bool load_tls(struct mqtt_credentials *credentials, const struct mqtt_config *config,
                     struct problem *problem)
{
    SSL_CTX *tls = credentials->tls = SSL_CTX_new(TLS_client_method());
    if (!tls || !expect_host(credentials, config->host))
        return problem_set(problem, PROBLEM_INVALID, "Could not set up TLS for the host \"%s\"",
                           config->host);
    SSL_CTX_set_app_data(tls, credentials);
    SSL_CTX_set_min_proto_version(tls, TLS1_2_VERSION);
    SSL_CTX_set_verify(tls, SSL_VERIFY_PEER, on_verified);
    SSL_CTX_set_info_callback(tls, on_progress);
    bool good = load_certificates(tls, config, problem);
    ERR_clear_error();
    return good;
}

struct mqtt_credentials *credentials_load(const struct mqtt_config *config, struct problem *problem)
{
    struct mqtt_credentials *credentials = must_alloc(sizeof *credentials);
    if ((!config->password_file || load_password(credentials, config->password_file, problem)) &&
        (!config->tls || load_tls(credentials, config, problem)))
        return credentials;
    credentials_destroy(credentials);
    return NULL;
}

void credentials_destroy(struct mqtt_credentials *credentials)
{
    if (!credentials)
        return;
    if (credentials->tls)
        SSL_CTX_set_app_data(credentials->tls, NULL);
    SSL_CTX_free(credentials->tls);
    free(credentials->server_name);
    free(credentials->password);
    free(credentials);
}

bool credentials_same_password(const struct mqtt_credentials *a, const struct mqtt_credentials *b)
{
    return a->password && b->password ? strcmp(a->password, b->password) == 0
                                      : a->password == b->password;
}
