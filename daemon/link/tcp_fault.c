/* Turns a TCP connection's errors into a cause, an explanation and advice for the owner. */
#include "daemon/link/tcp_fault.h"

#include <errno.h>
#include <string.h>

enum {
    TELNET_WILL = 0xFB, /* WONT, DO and DONT follow it */
    TELNET_IAC = 0xFF,
    SHORTEST_GREETING = 6, /* no family's first reply starts with so much text */
    LONGEST_QUOTE = 80,
};

static const char greeting[] = "greeting";
static const char check_network[] = "Check the server's power, its address and the network";

void tcp_fault_from_lookup(struct fault *fault, const char *host, const char *why)
{
    fault_set(fault, "unknown-host", "Check the name in sign.device, or give the server's address",
              "Could not look up %.150s: %s", host, why);
}

void tcp_fault_from_connect(struct fault *fault, const char *host, int port, int error)
{
    switch (error) {
    case ECONNREFUSED:
        fault_set(fault, "refused",
                  "Start the server, and check its port and the address that it listens on",
                  "Nothing is listening on port %d of %s", port, host);
        break;
    case EACCES:
    case EPERM:
        fault_set(fault, "no-permission",
                  "Check this machine's firewall, and IPAddressDeny= in the service's unit",
                  "No permission to connect to %s", host);
        break;
    default:
        fault_set(fault, "unreachable", check_network, "Could not reach %.150s: %s", host,
                  strerror(error));
    }
}

void tcp_fault_from_loss(struct fault *fault, const char *host, int error)
{
    if (error == 0 || error == ECONNRESET || error == EPIPE)
        fault_set(fault, FAULT_DISCONNECTED,
                  "If this goes on, see the server's log: its port may be missing or in use",
                  "The server at %s closed the connection", host);
    else
        fault_set(fault, "vanished", check_network, "The server at %s has stopped answering", host);
}

static bool is_line_end(uint8_t byte)
{
    return byte == '\r' || byte == '\n';
}

static bool is_text(uint8_t byte)
{
    return (byte >= ' ' && byte <= '~') || byte == '\t' || is_line_end(byte);
}

bool tcp_fault_from_greeting(struct fault *fault, const char *host, const uint8_t *bytes,
                             size_t count, bool closed)
{
    if (count >= 3 && bytes[0] == TELNET_IAC && bytes[1] >= TELNET_WILL && bytes[1] < TELNET_IAC) {
        fault_set(fault, "telnet",
                  "Set its port to raw TCP, not telnet or RFC 2217. In ser2net: accepter: tcp,PORT",
                  "The server at %s negotiates telnet, which would alter the sign's bytes", host);
        return true;
    }
    size_t text = 0, start = 0, length = 0;
    while (text < count && is_text(bytes[text]))
        text++;
    if (text < SHORTEST_GREETING)
        return false;
    while (start < text && is_line_end(bytes[start]))
        start++;
    while (start + length < text && length < LONGEST_QUOTE && !is_line_end(bytes[start + length]))
        length++;

    /* The first greeting's words are kept: one that has the time in it would fill the log. */
    if (closed)
        fault_set(fault, "turned-away",
                  "Check the server's serial port, and that no other program is connected to it",
                  "The server at %.100s said \"%.*s\" and closed the connection", host, (int)length,
                  bytes + start);
    else if (fault->cause != greeting)
        fault_set(fault, greeting,
                  "Check the port number, and that sign.driver suits this kind of server. On a "
                  "serial server, switch off the banner or login prompt",
                  "The server at %.100s sent a greeting of its own: \"%.*s\"", host, (int)length,
                  bytes + start);
    return true;
}
