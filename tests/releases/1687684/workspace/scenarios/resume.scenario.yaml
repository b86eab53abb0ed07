version: 2
name: A parent is resumed with its child
timeoutMs: 60000
steps:
  - add: { name: journey, action: pin.travel, parameters: { to: { type: pin.City, value: { name: Riga } } } }
    expect: [{ result: { name: Riga } }, { instance: journey/card, line: Card of Riga }]
  - story: stop
    expect: [{ instance: journey, state: stopped }, { instance: journey/card, state: stopped }]
  - story: resume
    expect:
      - { instance: journey, state: running, process: new, line: Journey to Riga }
      - { instance: journey, intents: [{ action: pin.travel }] }
      - { instance: journey/card, state: running, process: new, line: Card of Riga }
      - { instance: journey/card, links: { city: { name: Riga } } }
      - { sound: true, answered: true }
