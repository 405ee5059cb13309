"""Runs Mosquitto on loopback for a test, and talks to it."""

import getpass
import json
import shutil
import socket
import subprocess

import paho.mqtt.client as paho

from harness.daemon import TIMEOUT, free_port, wait_until

# For a daemon named pi.
MAIN = "ledsignd/pi/main"
ERROR = "ledsignd/pi/error"
AVAILABILITY = "ledsignd/pi/availability"
SYNC = "ledsignd/pi/sync"


class Broker:
    """`options` are further lines of mosquitto.conf. By default a restart empties it."""

    def __init__(self, folder, *options):
        self.port = free_port()
        self.address = f"127.0.0.1:{self.port}"
        self.process = None
        self._log = folder / f"mosquitto-{self.port}.log"
        self._config = folder / f"mosquitto-{self.port}.conf"
        self._config.write_text(
            "\n".join(
                [
                    f"user {getpass.getuser()}",
                    "set_tcp_nodelay true",
                    "max_queued_messages 0",
                    f"listener {self.port} 127.0.0.1",
                    *(options or ["allow_anonymous true"]),
                    "",
                ]
            )
        )

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()

    def start(self):
        with open(self._log, "w") as log:
            self.process = subprocess.Popen(
                [shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-c", self._config],
                stdout=log,
                stderr=log,
            )
        wait_until(lambda: " running" in self.log(), what=self.log)

    def save_and_stop(self):
        """With `persistence`, it then comes back with all that it retained."""
        self.process.terminate()
        self.process.wait(TIMEOUT)

    def stop(self):
        process, self.process = self.process, None
        if process:
            process.kill()
            process.wait()

    def log(self):
        return self._log.read_text(errors="replace")


class Peer:
    """Another client of the broker. It hears every topic, or those of `topics`."""

    def __init__(self, broker, topics="#", client_id=""):
        self._heard = []
        self._client = paho.Client(client_id=client_id)
        self._client.on_message = lambda client, data, message: self._heard.append(message)
        granted = []
        self._client.on_subscribe = lambda *details: granted.append(details)
        self._client.connect("127.0.0.1", broker.port)
        self._client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._client.subscribe(topics)
        self._client.loop_start()
        wait_until(lambda: granted)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._client.disconnect()
        self._client.loop_stop()

    def publish(self, topic, payload="", retain=False):
        """Returns once the broker has it. A dict is sent as JSON."""
        payload = json.dumps(payload) if isinstance(payload, dict) else payload
        sending = self._client.publish(topic, payload, qos=1, retain=retain)
        sending.wait_for_publish(TIMEOUT)
        assert sending.is_published()

    def messages(self, topics):
        return [each for each in list(self._heard) if paho.topic_matches_sub(topics, each.topic)]

    def heard(self, topics):
        """The payloads so far: a dict for a JSON object, and otherwise text."""
        return [
            json.loads(each.payload) if each.payload.startswith(b"{") else each.payload.decode()
            for each in self.messages(topics)
        ]

    def forget(self):
        self._heard.clear()

    def wait_for(self, topics, text=None, **members):
        """Returns the last payload, once it is `text` or an object with these members."""

        def matching():
            return [
                last
                for last in self.heard(topics)[-1:]
                if last == text
                or (text is None and isinstance(last, dict) and members.items() <= last.items())
            ]

        return wait_until(matching, what=lambda: f"{text or members} in {self.heard(topics)[-5:]}")[
            0
        ]


def wait_for_mqtt(daemon, **wanted):
    """Waits for these members in the status's `mqtt`, and returns it."""

    def matching():
        status = daemon.status()["mqtt"]
        return status if wanted.items() <= status.items() else None

    return wait_until(matching, what=lambda: f"{wanted}; the log says:\n{daemon.log()}")


def wait_for_text(daemon, text, sign=None):
    wait_until(
        lambda: text in "\n".join(daemon.lines(sign)),
        what=lambda: f"{text} in {daemon.lines(sign)}",
    )


def catch_up(peer, base=MAIN):
    """Returns once the daemon has dealt with all that was published before."""
    count = len(peer.heard(ERROR))
    peer.publish(f"{base}/marker", "?")
    wait_until(lambda: any(each["topic"].endswith("/marker") for each in peer.heard(ERROR)[count:]))


def settle(daemon, peer):
    """Returns once the daemon is connected, and has compared notes with the broker."""
    wait_for_mqtt(daemon, connection="up")
    # It takes five exchanges with the broker at most, and each of these outlasts one.
    for _ in range(8):
        catch_up(peer)


def errors(peer):
    catch_up(peer)
    return [each for each in peer.heard(ERROR) if not each["topic"].endswith("/marker")]


def values(daemon, sign=None):
    return {
        each["name"]: each["value"] for each in daemon.get(daemon.prefix(sign) + "/values").json
    }


def retained(broker, topics):
    """What a newcomer is given, by topic."""
    with Peer(broker) as newcomer:
        newcomer.publish("marker", "end")
        newcomer.wait_for("marker", "end")
        return {
            each.topic: each.payload.decode() for each in newcomer.messages(topics) if each.retain
        }
