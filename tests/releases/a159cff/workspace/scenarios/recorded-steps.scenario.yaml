version: 1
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
      text:
        - Planner
        - Où aller ? 🧭
        - "Visits: 1"
        - Kyoto
        - Japan
        - Guest
        - swap
        - refused
        - pause
        - close
        - leave

  - add:
      name: plan
      action: pin.plan
      parameters:
        trip:
          type:
            - pin.Trip
          value: { city: Rome }
    expect:
      outcome: reused
      module: planner
      process: same
      result: { city: Rome, visits: 2 }
      ownLinks: { visits: 2 }
      text:
        - Planner
        - Où aller ? 🧭
        - "Visits: 2"
        - Kyoto
        - Japan
        - Guest
        - swap
        - refused
        - pause
        - close
        - leave

  - type: { in: plan, into: Guest, text: "$${Otter}" }
    expect:
      result: { city: Rome, guest: "$${Otter}" }
      links:
        trip: { city: Rome, guest: "$${Otter}" }

  - tap: { in: plan, on: Kyoto }
    expect:
      - result:
          outcome: launched
          path:
            - plan
            - card
          result: { name: Kyoto }
          types:
            - pin.City
        ownLinks: { card: running }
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
        text:
          - Card of Kyoto

  - tap: { in: plan, on: swap }
    expect:
      - { result: Lima }
      - instance: plan/card
        links:
          city: { name: Lima }
        text:
          - Card of Lima

  - tap: { in: plan, on: refused }
    expect: { result: TYPE_MISMATCH }

  - setLink:
      of: plan/card
      name: city
      entityData: { name: Cusco }
    expect:
      instance: plan/card
      text:
        - Card of Cusco

  - entity:
      name: entity3
      type: pin.City
      data: { name: Bergen }

  - setLink: { of: plan/card, name: city, entity: "${entity3}" }
    expect:
      links:
        city: { name: Bergen }
      text:
        - Card of Bergen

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
      - { instance: plan/card, state: stopped }

  - tap: { in: plan, on: close }
    expect:
      - result: null
        ownLinks: { card: absent }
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
      text:
        - Card of Bergen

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
      text:
        - Planner
        - Où aller ? 🧭
        - "Visits: 1"
        - Kyoto
        - Japan
        - Guest
        - swap
        - refused
        - pause
        - close
        - leave

  - stop: plan
    expect: { state: stopped }

  - story: resume
    expect:
      instance: plan
      result: { city: Rome, visits: 2 }
      ownLinks: { visits: 2 }
      text:
        - Planner
        - Où aller ? 🧭
        - "Visits: 2"
        - Kyoto
        - Japan
        - Guest
        - swap
        - refused
        - pause
        - close
        - leave

  - crash: plan
    expect: { state: failed }

  - restart: plan
    expect:
      ownLinks: { visits: 3 }
      text:
        - Planner
        - Où aller ? 🧭
        - "Visits: 3"
        - Kyoto
        - Japan
        - Guest
        - swap
        - refused
        - pause
        - close
        - leave

  - tap: { in: plan, on: leave }
    expect: { result: null, state: removed }
