version: 2
name: A picked friend flows back to the invitation
tags: [smoke]
variables:
  friend: Heron
steps:
  - add: { name: invite, action: com.example.invite.plan }
    expect:
      view:
        - heading: Dinner guests
        - text: Nobody is invited yet.
        - button: Pick a friend

  - tap: { in: invite, on: Pick a friend }
    expect: { instance: invite/picker, module: contacts, links: { picked: null } }

  - type: { in: invite/picker, into: Search, text: her }
    expect: { line: Heron, not: { text: Fox } }

  - tap: { in: invite/picker, on: '${friend}' }
    expect:
      - { links: { picked: { name: '${friend}' } } }
      - { instance: invite, text: 'Coming: ${friend}' }
      - { instance: invite/preview, text: '${friend} lives in Lisbon' }

  - tap: { in: invite/picker, on: Done }
    expect: { state: removed }

  - story: stop

  - title: The guest list survives a resume
    story: resume
    expect: { instance: invite, process: new, ownLinks: { guests: ['${friend}'] }, text: 'Coming: ${friend}' }
