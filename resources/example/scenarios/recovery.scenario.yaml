version: 2
name: The list copes with a crash and a failing module
stubs:
  walking: { error: The footpath is closed. }
steps:
  - include: open-list.steps.yaml

  - tap: { in: list, on: Casa Limón }

  - crash: list/directions
    expect: { state: failed }

  - tap: { in: list, on: Drive }
    expect: { instance: list/directions, outcome: launched, result: { trip: 1 } }

  - tap: { in: list, on: Walk }
    expect: { result: { problem: HANDLER_REJECTED }, text: The footpath is closed. }

  - tap: { in: list, on: Reviews }

  - type: { in: list/reviews, into: Your review, text: Superb mole }
    expect: { result: { reviewed: true }, text: Superb mole }

  - title: Removing the list takes its dependent children with it
    remove: list
    expect:
      - { instance: list/directions, state: removed }
      - { instance: list/reviews, state: removed }
