version: 2
name: Directions are reused by name
description: Choosing another restaurant reaches the same process, and naming another module replaces it.
tags: [smoke]
steps:
  - include: open-list.steps.yaml

  - tap: { in: list, on: Saffron Garden }
    expect: { instance: list/directions, outcome: launched, module: maps, line: To Saffron Garden }

  - tap: { in: list, on: Noodle Harbor }
    expect:
      instance: list/directions
      outcome: reused
      process: same
      intents:
        - action: com.fuchsia.navigate
          parameters: { end: { value: { name: Noodle Harbor } } }
      result: { mode: driving, trip: 2 }
      log: Trip 2

  - check: The directions changed in place, beside the list.

  - tap: { in: list, on: Walk }
    expect: { instance: list/directions, outcome: replaced, module: walking, process: new }

  - title: The bus needs a time, so the walking directions stay
    tap: { in: list, on: Take the bus }
    expect:
      - { instance: list/directions, fails: NO_MODULES_FOUND, module: walking, process: same }
      - { text: 'needs "when"' }
