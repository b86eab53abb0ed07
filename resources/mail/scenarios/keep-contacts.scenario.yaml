version: 3
name: Keep contacts
drawPages: true
steps:
  - add: { name: inbox, action: mail.open }
    sizes:
      - { in: inbox/login, width: 841, height: 311 }
    expect:
      - outcome: launched
        module: inbox
        result: null
        view:
          - text: You are signed out.
      - instance: inbox/login
        outcome: launched
        module: login
        intents:
          - { action: mail.login }
        result: null
        view:
          - page: login
          - heading: Sign in to Mail
          - input: Address
          - value: ann@example.com
          - input: Password
          - button: Sign in

  - type: { in: inbox/login, into: Password, text: "${env.MAIL_PASSWORD}" }

  - tap: { in: inbox/login, on: Sign in }
    sizes:
      - { in: inbox, width: 841, height: 339 }
    expect:
      - state: removed
        taps:
          - id: sign-in
            value: { address: ann@example.com, password: "${env.MAIL_PASSWORD}" }
        result: null
      - instance: agent:account
        intents:
          - action: mail.account.signIn
            parameters:
              address: { value: ann@example.com }
              password: { value: "${env.MAIL_PASSWORD}" }
        result: { name: Ann Rivera, address: ann@example.com }
        ownLinks:
          messages:
            - id: 3
              folder: inbox
              from: { name: Bo Lindqvist, address: bo@example.com }
              to: ann@example.com
              date: 2025-03-12T09:30
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: true
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: true
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
          user: { name: Ann Rivera, address: ann@example.com }
      - instance: inbox
        view:
          - page: inbox
          - heading: Ann Rivera
          - button: Sign out
          - button: Compose
          - selected: Inbox 2
          - button: Sent
          - button: Contacts
          - button: Unread Bo Lindqvist Mar 12 Lunch on Friday? The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Unread Dara Okafor Mar 11 Your talk is accepted We liked your proposal. You have 25 minutes on the second day. Please send a tit
          - button: Chen Wei Mar 9 Notes from the review We agreed to ship the search first, and to leave the filters for May.

  - tap:
      in: inbox
      on: Unread Dara Okafor Mar 11 Your talk is accepted We liked your proposal. You have 25 minutes on the second day. Please send a tit
    sizes:
      - { in: inbox, width: 405, height: 339 }
    expect:
      - taps:
          - { id: open, value: 2 }
        result: null
        view:
          - page: inbox
          - heading: Ann Rivera
          - button: Sign out
          - button: Compose
          - selected: Inbox 1
          - button: Sent
          - button: Contacts
          - button: Unread Bo Lindqvist Mar 12 Lunch on Friday? The noodle place by the harbor has opened again. Shall we go at noon?
          - selected: Dara Okafor Mar 11 Your talk is accepted We liked your proposal. You have 25 minutes on the second day. Please send a tit
          - button: Chen Wei Mar 9 Notes from the review We agreed to ship the search first, and to leave the filters for May.
      - instance: agent:account
        intents:
          - action: mail.account.read
            parameters:
              id: { type: mail.MessageId, value: 2 }
        result:
          id: 2
          folder: inbox
          from: { name: Dara Okafor, address: dara@example.org }
          to: ann@example.com
          date: 2025-03-11T16:05
          subject: Your talk is accepted
          body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
          unread: false
        ownLinks:
          messages:
            - id: 3
              folder: inbox
              from: { name: Bo Lindqvist, address: bo@example.com }
              to: ann@example.com
              date: 2025-03-12T09:30
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: true
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: false
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
      - instance: inbox/pane
        outcome: launched
        module: reader
        intents:
          - action: mail.show
            parameters:
              message:
                type: mail.Message
                value:
                  id: 2
                  folder: inbox
                  from: { name: Dara Okafor, address: dara@example.org }
                  to: ann@example.com
                  date: 2025-03-11T16:05
                  subject: Your talk is accepted
                  body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
                  unread: false
        result: null
        view:
          - heading: Your talk is accepted
          - field: "From: Dara Okafor <dara@example.org>"
          - field: "To: ann@example.com"
          - text: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
          - button: Reply
          - button: Add to contacts
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${any as id}
        ownLinks: { book: "${any}" }

  - tap: { in: inbox/pane, on: Add to contacts }
    expect:
      - result: null
        view:
          - heading: Your talk is accepted
          - field: "From: Dara Okafor <dara@example.org>"
          - field: "To: ann@example.com"
          - text: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
          - button: Reply
      - instance: agent:contacts
        intents:
          - action: mail.contacts.save
            parameters:
              contact:
                type: mail.Contact
                value: { name: Dara Okafor, address: dara@example.org }
        result: null

  - tap: { in: inbox, on: Contacts }
    expect:
      - taps:
          - { id: contacts }
        result: null
        view:
          - page: inbox
          - heading: Ann Rivera
          - button: Sign out
          - button: Compose
          - selected: Inbox 1
          - button: Sent
          - button: Contacts
          - button: Unread Bo Lindqvist Mar 12 Lunch on Friday? The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Dara Okafor Mar 11 Your talk is accepted We liked your proposal. You have 25 minutes on the second day. Please send a tit
          - button: Chen Wei Mar 9 Notes from the review We agreed to ship the search first, and to leave the filters for May.
      - instance: inbox/pane
        outcome: replaced
        module: people
        intents:
          - { action: mail.people }
        result: null
        view:
          - heading: Contacts
          - item: Bo Lindqvist
          - subtitle: bo@example.com
          - item: Chen Wei
          - subtitle: chen@example.com
          - item: Dara Okafor
          - subtitle: dara@example.org
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - tap: { in: inbox/pane, on: Bo Lindqvist }
    expect:
      result: null
      view:
        - heading: Contacts
        - selected: Bo Lindqvist
        - subtitle: bo@example.com
        - item: Chen Wei
        - subtitle: chen@example.com
        - item: Dara Okafor
        - subtitle: dara@example.org
        - button: Write
        - button: Remove

  - tap: { in: inbox/pane, on: Remove }
    expect:
      - result: null
        view:
          - heading: Contacts
          - item: Chen Wei
          - subtitle: chen@example.com
          - item: Dara Okafor
          - subtitle: dara@example.org
      - instance: agent:contacts
        intents:
          - action: mail.contacts.remove
            parameters:
              address: { value: bo@example.com }
        result: null

  - tap: { in: inbox/pane, on: Dara Okafor }
    expect:
      result: null
      view:
        - heading: Contacts
        - item: Chen Wei
        - subtitle: chen@example.com
        - selected: Dara Okafor
        - subtitle: dara@example.org
        - button: Write
        - button: Remove

  - tap: { in: inbox/pane, on: Write }
    sizes:
      - { in: inbox/pane/letter, width: 841, height: 311 }
    expect:
      - result: null
        view:
          - heading: Contacts
          - item: Chen Wei
          - subtitle: chen@example.com
          - selected: Dara Okafor
          - subtitle: dara@example.org
          - button: Write
          - button: Remove
      - instance: inbox/pane/letter
        outcome: launched
        module: compose
        intents:
          - action: mail.compose
            parameters:
              draft:
                type: mail.Draft
                value: { to: dara@example.org, subject: "", body: "" }
        result: null
        view:
          - page: compose
          - heading: New message
          - input: To
          - value: dara@example.org
          - input: Subject
          - input: Message
          - button: Send
          - button: Discard
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - tap: { in: inbox/pane/letter, on: Discard }
    expect:
      state: removed
      taps:
        - { id: discard }
      result: null

  - tap:
      in: inbox
      on: Unread Bo Lindqvist Mar 12 Lunch on Friday? The noodle place by the harbor has opened again. Shall we go at noon?
    expect:
      - taps:
          - { id: open, value: 3 }
        result: null
        view:
          - page: inbox
          - heading: Ann Rivera
          - button: Sign out
          - button: Compose
          - selected: Inbox
          - button: Sent
          - button: Contacts
          - selected: Bo Lindqvist Mar 12 Lunch on Friday? The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Dara Okafor Mar 11 Your talk is accepted We liked your proposal. You have 25 minutes on the second day. Please send a tit
          - button: Chen Wei Mar 9 Notes from the review We agreed to ship the search first, and to leave the filters for May.
      - instance: agent:account
        intents:
          - action: mail.account.read
            parameters:
              id: { type: mail.MessageId, value: 3 }
        result:
          id: 3
          folder: inbox
          from: { name: Bo Lindqvist, address: bo@example.com }
          to: ann@example.com
          date: 2025-03-12T09:30
          subject: Lunch on Friday?
          body: The noodle place by the harbor has opened again. Shall we go at noon?
          unread: false
        ownLinks:
          messages:
            - id: 3
              folder: inbox
              from: { name: Bo Lindqvist, address: bo@example.com }
              to: ann@example.com
              date: 2025-03-12T09:30
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: false
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: false
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
      - instance: inbox/pane
        outcome: replaced
        module: reader
        intents:
          - action: mail.show
            parameters:
              message:
                type: mail.Message
                value:
                  id: 3
                  folder: inbox
                  from: { name: Bo Lindqvist, address: bo@example.com }
                  to: ann@example.com
                  date: 2025-03-12T09:30
                  subject: Lunch on Friday?
                  body: The noodle place by the harbor has opened again. Shall we go at noon?
                  unread: false
        result: null
        view:
          - heading: Lunch on Friday?
          - field: "From: Bo Lindqvist <bo@example.com>"
          - field: "To: ann@example.com"
          - text: The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Reply
          - button: Add to contacts
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - tap: { in: inbox/pane, on: Add to contacts }
    expect:
      - result: null
        view:
          - heading: Lunch on Friday?
          - field: "From: Bo Lindqvist <bo@example.com>"
          - field: "To: ann@example.com"
          - text: The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Reply
      - instance: agent:contacts
        intents:
          - action: mail.contacts.save
            parameters:
              contact:
                type: mail.Contact
                value: { name: Bo Lindqvist, address: bo@example.com }
        result: null

  - tap: { in: inbox, on: Contacts }
    expect:
      - taps:
          - { id: contacts }
        result: null
        view:
          - page: inbox
          - heading: Ann Rivera
          - button: Sign out
          - button: Compose
          - selected: Inbox
          - button: Sent
          - button: Contacts
          - button: Bo Lindqvist Mar 12 Lunch on Friday? The noodle place by the harbor has opened again. Shall we go at noon?
          - button: Dara Okafor Mar 11 Your talk is accepted We liked your proposal. You have 25 minutes on the second day. Please send a tit
          - button: Chen Wei Mar 9 Notes from the review We agreed to ship the search first, and to leave the filters for May.
      - instance: inbox/pane
        outcome: replaced
        module: people
        intents:
          - { action: mail.people }
        result: null
        view:
          - heading: Contacts
          - item: Bo Lindqvist
          - subtitle: bo@example.com
          - item: Chen Wei
          - subtitle: chen@example.com
          - item: Dara Okafor
          - subtitle: dara@example.org
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - expect: { sound: true }
