version: 1
name: Every step and expectation
description: It drives modules that use the Node SDK.
timeoutMs: 60000
variables: { city: Oslo }
stubs:
  paused: { error: Out of order }
steps:
  - title: Plan a trip
    add:
      name: plan
      action: pin.plan
      parameters: { trip: { type: pin.Trip, value: { city: '${city}', draft: true } } }
    timeoutMs: 50000
    expect:
      outcome: launched
      module: planner
      state: running
      result: { city: Oslo, visits: '${any}' }
      text: [Planner, 'Visits: 1']
      log: Heading for ${city}
      ownLinks: { visits: 1 }
  - add: { name: plan, action: pin.plan, parameters: { trip: { type: [pin.Trip], value: { city: Rome } } } }
    expect:
      outcome: reused
      process: same
      intents: [{ action: pin.plan, parameters: { trip: { value: { city: Rome } } } }]
  - type: { in: plan, into: Guest, text: '$${Otter}' }
    expect: { links: { trip: { city: Rome, guest: '$${Otter}' } } }
  - tap: { in: plan, on: Kyoto, list: cities }
    expect:
      - result: { outcome: launched, path: [plan, card], result: { name: Kyoto }, types: [pin.City] }
      - { instance: plan/card, text: Card of Kyoto, intents: [{ handler: card }] }
      - ownLinks: { card: running }
  - tap: { in: plan, on: swap }
    expect: [{ result: Lima }, { instance: plan/card, text: Card of Lima }]
  - tap: { in: plan, on: refused }
    expect: { result: TYPE_MISMATCH }
  - setLink: { of: plan/card, name: city, entityData: { name: Cusco } }
    expect: { text: Card of Cusco }
  - entity: { name: bergen, type: pin.City, data: { name: Bergen } }
  - setLink: { of: plan/card, name: city, entity: '${bergen}' }
    expect: { text: Card of Bergen }
  - setLink: { of: plan, name: trip, pointer: /city, value: Paris }
    expect: { log: [Heading for Paris] }
  - setLink: { of: plan, name: trip, type: pin.Other, value: 1 }
    expect: { fails: TYPE_MISMATCH }
  - setLink: { of: plan, name: visits, own: true }
    expect: { ownLinks: { visits: null } }
  - tap: { in: plan, on: pause }
    expect: { instance: plan/card, state: stopped }
  - tap: { in: plan, on: close }
    expect: { instance: plan/card, state: removed }
  - add:
      name: side
      as: plan
      handler: card
      action: pin.show
      parameters: { city: { entity: '${bergen}' } }
      surface: { arrangement: sequential, dependency: none, emphasis: 0.5 }
    wait: false
  - expect: { instance: plan/side, result: { name: Bergen } }
  - add: { name: side, as: plan, handler: poster }
    expect: { outcome: replaced, process: new, result: poster }
  - remove: plan/side
    expect: [{ state: removed }, { instance: nobody, state: absent }]
  - add: { name: broken, action: pin.pause }
    expect: { fails: HANDLER_REJECTED }
  - remove: broken
  - check: The planner is easy to read.
  - restart: plan
    expect: { process: new, ownLinks: { visits: 1 } }
  - stop: plan
    expect: { state: stopped, log: The planner stops. }
  - story: stop
  - story: resume
    expect: { instance: plan, state: running, ownLinks: { visits: 2 } }
  - crash: plan
    expect: { state: failed }
  - restart: plan
  - tap: { in: plan, on: leave }
    wait: false
    expect: { state: removed }
