/* What the files of the EDC driver share. */
#pragma once

#include "daemon/display/keypad.h"
#include "daemon/drivers/edc/screen.h"
#include "daemon/drivers/work_queue.h"

enum {
    /* Starts a key notification. No version has these bits, and no hand holds these 11 keys. */
    EDC_NOTIFY_WORD = 0xEDB5,
    EDC_MAX_REPLY_WORDS = 2,
    EDC_INBOX_SIZE = 256,
};

/*
 * Replies have no header, and commands no acknowledgement. So whatever needs an answer is followed
 * by a query, the "fence": all that arrives before the identity is the reply and key notifications,
 * and the identity itself shows that the device has read everything in step.
 */
enum edc_awaiting {
    EDC_NOTHING,
    EDC_PROBE, /* the identity, after anything at all: the device may be absent or out of step */
    EDC_FENCE,
    EDC_SILENCE, /* before the next probe */
    EDC_WIRE,    /* for the bytes to leave, in place of a fence that nobody would answer */
};

struct edc_exchange {
    enum edc_awaiting awaiting;
    usec deadline;
    usec silence_limit; /* when to probe a line that will not fall silent */
    int pads;           /* that have gone out with them */
    int tries;          /* probes that have gone out */
    bool in_step;       /* an identity has come since the last probe */
    bool heard_padded;  /* an identity with a word of 0 in it, once */
    bool after_client;  /* the probes only check the line, and the picture is to stay */
    bool lost;          /* the loss has been reported */
    uint16_t asked;     /* the command before the fence */
    uint8_t inbox[EDC_INBOX_SIZE];
    size_t inbox_length;
    bool heard; /* something, though no identity, since the probes began */
};

struct edc_device {
    struct work_queue work_queue;
    struct edc_format format;
    usec refresh; /* 0 for never */

    uint8_t identity[EDC_PADDED_IDENTITY_SIZE]; /* as it gives it */
    size_t identity_size;
    bool version_given; /* in the configuration, so that it can be driven without an answer */
    bool one_way;       /* it is being driven so */
    usec listen_at;     /* when to ask such a device again */
    uint16_t version;
    struct edc_model model;
    struct capabilities capabilities;
    struct appearance appearance;
    uint16_t keys;
    uint64_t resyncs;
    usec round_trip;    /* see round_trip.h */
    bool ever_answered; /* since the port opened */
    bool confirmed;     /* it has answered a fence since it was found */
    usec answer_due;    /* when the last query would be answered if the port added nothing */

    struct edc_exchange exchange;
    struct edc_screen screen;
    bool unfenced;   /* something has been sent since the last fence */
    bool restarting; /* by a command, whose fence has to wait */
    usec quiet_until;
    usec heartbeat_at;
    usec refresh_at;
    int refresh_next;

    /* The control word and the notification word that it has, or EDC_UNKNOWN. */
    int control, notify;
    /* Those that a command or a raw client chose, until the next job; or EDC_UNKNOWN. */
    int control_override, notify_override;
    uint16_t flipped_accessories; /* the lines that a command has set against the settings */
    bool keys_known;

    /* The command that a raw client has begun. */
    uint8_t overheard[EDC_MAX_COMMAND];
    size_t overheard_length;
};

/* setup.c */
extern const struct field edc_option_fields[];
struct device *edc_create(const struct device_setup *setup, size_t *unit, struct problem *problem);
void edc_destroy(struct device *device);
/* False, with nothing changed, if the manual does not allow for that version. */
bool edc_set_version(struct edc_device *edc, uint16_t version);
void edc_describe_panel(const struct device *device, struct panel_options *options);
void edc_describe(const struct device *device, size_t unit, json_t *details);
/* Adds the version, and what it means. */
void edc_describe_version(const struct edc_device *edc, json_t *object);

/* exchange.c */
/* Starts to look for the device. */
void edc_search(struct edc_device *edc, usec now);
/* Ends `out` with a fence. `asked` is the command in it that has a reply, or the query itself. */
void edc_fence(struct edc_device *edc, usec now, uint16_t asked, struct buffer *out);
/* Acts on the exchange's deadline, if it has come. Returns whether an answer is still awaited. */
bool edc_await(struct edc_device *edc, usec now, struct buffer *out);
void edc_receive(struct device *device, usec now, const uint8_t *bytes, size_t count);

/* edc.c */
/* The device holds nothing that we know of. */
void edc_forget(struct edc_device *edc);
/* The control word that it should have now. */
uint16_t edc_wanted_control(const struct edc_device *edc);

/* commands.c */
extern const struct command_type edc_command_types[];
/* What to tell the sender of a command, given the words that it was answered with. May be NULL. */
json_t *edc_describe_reply(const struct edc_device *edc, uint16_t code, const uint16_t *words);

/* explain.c */
void edc_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                 struct buffer *words);
