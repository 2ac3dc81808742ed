#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Make a light of an LM3435 or LM3431 a light in Home Assistant, by MQTT discovery.

mosquitto's clients take the broker's address and password from the files mosquitto_sub and
mosquitto_pub in ~/.config or $XDG_CONFIG_HOME, so that no command line shows them.
"""

import json
import os
import re
import select
import subprocess
import sys
from typing import Any

PREFIX = "homeassistant"
POLL_SECONDS = 1  # The kernel tells nobody of a new level or colour.
MAX_PACKET_BYTES = 1024


def number(value: Any, low: float, high: float) -> float:
    """All that a message gives to lm343x passes through here. NaN is in no range."""
    if type(value) not in (int, float) or not low <= value <= high:
        raise ValueError(f"expected a number from {low:g} to {high:g}")
    return abs(float(value))


class Lamp:
    def __init__(self, name: str) -> None:
        self.name = name
        self.level = 0.0  # what a plain "ON" goes back to
        self.fade: subprocess.Popen[bytes] | None = None
        self.read()
        self.host = os.uname().nodename
        self.id = re.sub(r"[^A-Za-z0-9-]", lambda c: "_" if c[0] == ":" else f"_{ord(c[0]):x}",
                         f"{self.host}:{self.name}")
        self.topic = f"lm343x/{self.id}"

    def read(self) -> None:
        was_fading = self.fade and self.fade.poll() is None
        # Its exit status is 1 for a fault, and it has said why if it prints nothing.
        said = subprocess.run(["lm343x", "status", self.name, "--json"], stdout=subprocess.PIPE)
        self.status, *others = json.loads(said.stdout or sys.exit(1))["lights"]
        if others:
            sys.exit(f"{self.name} has several lights: name one")
        steady = 0 if was_fading or self.status["trigger"] else self.status["brightness"]
        self.level = steady or self.level or self.status["max_brightness"]

    def obey(self, payload: bytes) -> None:
        """Raise an error, before anything has changed, unless all of the message is valid."""
        command, top = json.loads(payload), self.status["max_brightness"]
        if not isinstance(command, dict) or command.get("state") not in ("ON", "OFF"):
            raise ValueError('expected an object whose "state" is "ON" or "OFF"')
        is_on = command.pop("state") == "ON"
        level = number(command.pop("brightness", self.level), 0, top)
        seconds = number(command.pop("transition", 0), 0, 24 * 3600)
        words = [f"{100 * level / top:.6f}%" if is_on else "off"]
        match command if "chromaticity" in self.status else None:
            case {"color_temp": kelvin} if len(command) == 1:
                words.append(f"{number(kelvin, 1000, 15000):.0f}K")
            case {"color": {"x": x, "y": y}} if len(command) == 1:
                words.append(f"xy:{number(x, 0, 1):.4f},{number(y, 0.001, 1.01 - x):.4f}")
            case _ if command:
                raise ValueError("expected only what this light can do, and one colour at most")

        # A fade that is slow to start would otherwise undo a later command.
        if self.fade:
            self.fade.kill()
            self.fade.wait()
        self.level = level or self.level
        argv = ["lm343x", "set", self.name, *words]
        if seconds >= 0.001 and not self.status["trigger"]:
            self.fade = subprocess.Popen([*argv, "--fade", f"{seconds * 1000:.0f}ms"])
        else:
            subprocess.run(argv)

    def state(self) -> dict[str, Any]:
        level = round(self.level) if self.status["trigger"] else self.status["brightness"]
        state = {"state": "ON" if level else "OFF", "faults": self.status["faults"]}
        if level:
            state["brightness"] = level
        match self.status.get("chromaticity"):
            case {"kelvin": None, "x": x, "y": y}:
                state.update(color_mode="xy", color={"x": x, "y": y})
            case {"kelvin": kelvin}:
                state.update(color_mode="color_temp", color_temp=kelvin)
        return state

    def discovery(self) -> dict[str, Any]:
        top = self.status["max_brightness"]
        light = {"platform": "light", "name": None, "schema": "json", "flash": False,
                 "command_topic": f"{self.topic}/set", "brightness_scale": top,
                 "supported_color_modes": ["brightness" if top > 1 else "onoff"]}
        if "chromaticity" in self.status:
            light.update(supported_color_modes=["color_temp", "xy"], color_temp_kelvin=True,
                         min_kelvin=2000, max_kelvin=10000)
        problem = {"platform": "binary_sensor", "device_class": "problem",
                   "value_template": "{{ 'ON' if value_json.faults else 'OFF' }}"}
        faults = {"platform": "sensor", "name": "Faults", "entity_category": "diagnostic",
                  "value_template": "{{ value_json.faults | join(' ') or 'none' }}"}
        parts = {"light": light, "problem": problem, "faults": faults}
        return {"device": {"identifiers": [self.id], "name": f"{self.host} {self.name}",
                           "model": self.status["chip"].upper()},
                "origin": {"name": "lm343x"},
                "state_topic": f"{self.topic}/state",
                "availability_topic": f"{self.topic}/availability",
                "components": {key: {**part, "unique_id": f"{self.id}_{key}"}
                               for key, part in parts.items()}}


def publish(topic: str, payload: str) -> bool:
    argv = ["timeout", "10", "mosquitto_pub", "-q", "1", "-r", "-t", topic, "-s"]
    return subprocess.run(argv, input=payload.encode()).returncode == 0


def serve(lamp: Lamp) -> None:
    # It dies with this program, and the broker then sends the will. -d tells of each new
    # connection, -R drops retained commands, and in hexadecimal a message is always one line.
    output = subprocess.Popen(
        ["setpriv", "--pdeathsig", "KILL", "stdbuf", "-oL", "mosquitto_sub", "-d", "-R",
         "-V", "5", "-D", "connect", "maximum-packet-size", str(MAX_PACKET_BYTES),
         "-i", lamp.topic, "-t", f"{lamp.topic}/set", "-t", f"{PREFIX}/status", "-F", "%t %x",
         "--will-topic", f"{lamp.topic}/availability", "--will-payload", "offline",
         "--will-retain"], stdout=subprocess.PIPE, bufsize=0).stdout
    assert output
    sent: dict[str, str] | None = None  # until there is a will to take "online" back
    while True:
        line = output.readline() if select.select([output], [], [], POLL_SECONDS)[0] else b"\n"
        if not line:
            sys.exit("mosquitto_sub has ended")
        first, _, rest = line.decode(errors="replace").strip().partition(" ")
        if first == "Subscribed" or (first, rest) == (f"{PREFIX}/status", b"online".hex()):
            sent = {}
        elif first == f"{lamp.topic}/set":
            try:
                lamp.obey(bytes.fromhex(rest))
            except (ValueError, RecursionError) as error:
                print(f"ignored a command: {error}", file=sys.stderr)
        # As -d prints a line before each message, this also runs just before each command.
        lamp.read()
        for topic, payload in ((f"{PREFIX}/device/{lamp.id}/config", json.dumps(lamp.discovery())),
                               (f"{lamp.topic}/state", json.dumps(lamp.state())),
                               (f"{lamp.topic}/availability", "online")):
            if sent is not None and sent.get(topic) != payload and publish(topic, payload):
                sent[topic] = payload


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(f"usage: {sys.argv[0]} LIGHT")
    serve(Lamp(sys.argv[1]))
