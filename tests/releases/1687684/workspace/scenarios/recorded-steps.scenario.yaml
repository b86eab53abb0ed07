version: 2
name: Recorded steps
stubs:
  paused: { error: Out of order }
steps:
  - add:
      name: plan
      action: pin.plan
      parameters:
        trip:
          type: pin.Trip
          value: { city: Oslo, draft: true }
    expect:
      outcome: launched
      module: planner
      result: { city: Oslo, visits: 1 }
      ownLinks: { visits: 1 }
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 1"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - add:
      name: plan
      action: pin.plan
      parameters:
        trip:
          type: [ pin.Trip ]
          value: { city: Rome }
    expect:
      outcome: reused
      module: planner
      process: same
      result: { city: Rome, visits: 2 }
      ownLinks: { visits: 2 }
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 2"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - type: { in: plan, into: Guest, text: "$${Otter}" }
    expect:
      result: { city: Rome, guest: "$${Otter}" }
      links:
        trip: { city: Rome, guest: "$${Otter}" }
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 2"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - tap: { in: plan, on: Kyoto }
    expect:
      - result:
          outcome: launched
          path: [ plan, card ]
          result: { name: Kyoto }
          types: [ pin.City ]
        ownLinks: { card: running }
        view:
          - heading: Planner
          - text: Où aller ? 🧭
          - field: "Visits: 2"
          - selected: Kyoto
          - subtitle: Japan
          - input: Guest
          - button: swap
          - button: refused
          - button: pause
          - button: close
          - button: leave
      - instance: plan/card
        outcome: launched
        module: card
        result: { name: Kyoto }
        intents:
          - action: pin.show
            handler: card
            parameters:
              city:
                value: { name: Kyoto }
        view:
          - text: Card of Kyoto

  - tap: { in: plan, on: swap }
    expect:
      - result: Lima
        view:
          - heading: Planner
          - text: Où aller ? 🧭
          - field: "Visits: 2"
          - selected: Kyoto
          - subtitle: Japan
          - input: Guest
          - button: swap
          - button: refused
          - button: pause
          - button: close
          - button: leave
      - instance: plan/card
        links:
          city: { name: Lima }
        view:
          - text: Card of Lima

  - tap: { in: plan, on: refused }
    expect:
      result: TYPE_MISMATCH
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 2"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - setLink:
      of: plan/card
      name: city
      entityData: { name: Cusco }
    expect:
      instance: plan/card
      view:
        - text: Card of Cusco

  - entity:
      name: entity3
      type: pin.City
      data: { name: Bergen }

  - setLink: { of: plan/card, name: city, entity: "${entity3}" }
    expect:
      links:
        city: { name: Bergen }
      view:
        - text: Card of Bergen

  - setLink:
      of: plan
      name: trip
      type: pin.Trip
      value: { city: Paris, guest: "$${Otter}" }
    expect:
      links:
        trip: { city: Paris, guest: "$${Otter}" }

  - setLink: { of: plan, name: visits, own: true }
    expect:
      ownLinks: { visits: null }

  - tap: { in: plan, on: pause }
    expect:
      - result: null
        ownLinks: { card: stopped }
        view:
          - heading: Planner
          - text: Où aller ? 🧭
          - field: "Visits: 2"
          - selected: Kyoto
          - subtitle: Japan
          - input: Guest
          - button: swap
          - button: refused
          - button: pause
          - button: close
          - button: leave
      - { instance: plan/card, state: stopped }

  - tap: { in: plan, on: close }
    expect:
      - result: null
        ownLinks: { card: absent }
        view:
          - heading: Planner
          - text: Où aller ? 🧭
          - field: "Visits: 2"
          - selected: Kyoto
          - subtitle: Japan
          - input: Guest
          - button: swap
          - button: refused
          - button: pause
          - button: close
          - button: leave
      - { instance: plan/card, state: removed }

  - add:
      name: side
      as: plan
      action: pin.show
      handler: card
      parameters:
        city: { entity: "${entity3}" }
      surface: { arrangement: sequential, dependency: none, emphasis: 0.5 }
    expect:
      outcome: launched
      module: card
      result: { name: Bergen }
      view:
        - text: Card of Bergen

  - add: { name: side, as: plan, handler: poster }
    expect: { outcome: replaced, module: poster, result: poster }

  - remove: plan/side
    expect: { state: removed }

  - add: { name: broken, action: pin.pause }
    expect: { outcome: launched, module: paused, fails: HANDLER_REJECTED }

  - remove: broken
    expect: { state: removed }

  - restart: plan
    expect:
      ownLinks: { visits: 1 }
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 1"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - stop: plan
    expect: { state: stopped }

  - story: resume
    expect:
      instance: plan
      result: { city: Rome, visits: 2 }
      ownLinks: { visits: 2 }
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 2"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - crash: plan
    expect: { state: failed }

  - restart: plan
    expect:
      ownLinks: { visits: 3 }
      view:
        - heading: Planner
        - text: Où aller ? 🧭
        - field: "Visits: 3"
        - selected: Kyoto
        - subtitle: Japan
        - input: Guest
        - button: swap
        - button: refused
        - button: pause
        - button: close
        - button: leave

  - tap: { in: plan, on: leave }
    expect: { result: null, state: removed }
