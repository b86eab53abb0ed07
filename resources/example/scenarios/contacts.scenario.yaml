version: 1
name: A picked friend flows back to the invitation
variables:
  friend: Heron
steps:
  - add: { name: invite, action: com.example.invite.plan }

  - tap: { in: invite, on: Pick a friend }
    expect: { instance: invite/picker, module: contacts, links: { picked: null } }

  - type: { in: invite/picker, into: Search, text: her }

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
