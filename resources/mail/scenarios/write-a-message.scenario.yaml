version: 3
name: Write a message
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

  - tap: { in: inbox, on: Compose }
    sizes:
      - { in: inbox, width: 405, height: 339 }
      - { in: inbox/pane, width: 405, height: 339 }
    expect:
      - taps:
          - { id: compose }
        result: null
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
      - instance: inbox/pane
        outcome: launched
        module: compose
        intents:
          - action: mail.compose
            parameters:
              draft:
                type: mail.Draft
                value: { to: "", subject: "", body: "" }
        result: null
        view:
          - page: compose
          - heading: New message
          - input: To
          - input: Subject
          - input: Message
          - button: Send
          - button: Discard
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${any as id}
        ownLinks: { book: "${any}" }

  - type: { in: inbox/pane, into: To, text: chen }

  - type: { in: inbox/pane, into: Subject, text: Filters }

  - type: { in: inbox/pane, into: Message, text: May works for me. }

  - tap: { in: inbox/pane, on: Send }
    sizes:
      - { in: inbox, width: 405, height: 258 }
      - { in: inbox/pane, width: 405, height: 258 }
    expect:
      - taps:
          - id: send
            value: { to: chen, subject: Filters, body: May works for me. }
        result: null
        view:
          - page: compose
          - heading: New message
          - input: To
          - value: chen
          - input: Subject
          - value: Filters
          - input: Message
          - value: May works for me.
          - text: '"chen" is not a mail address.'
          - button: Send
          - button: Discard
      - instance: agent:account
        fails: HANDLER_REJECTED
        intents:
          - action: mail.account.send
            parameters:
              draft:
                type: mail.Draft
                value: { to: chen, subject: Filters, body: May works for me. }

  - type: { in: inbox/pane, into: To, text: chen@example.com }

  - tap: { in: inbox/pane, on: Send }
    sizes:
      - { in: inbox, width: 841, height: 258 }
    expect:
      - state: removed
        taps:
          - id: send
            value: { to: chen@example.com, subject: Filters, body: May works for me. }
        result: null
      - instance: agent:account
        intents:
          - action: mail.account.send
            parameters:
              draft:
                type: mail.Draft
                value: { to: chen@example.com, subject: Filters, body: May works for me. }
        result: null
        ownLinks:
          messages:
            - id: 4
              folder: sent
              from: { name: Ann Rivera, address: ann@example.com }
              to: chen@example.com
              date: ${any}
              subject: Filters
              body: May works for me.
              unread: false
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

  - tap: { in: inbox, on: Compose }
    sizes:
      - { in: inbox, width: 405, height: 258 }
    expect:
      - taps:
          - { id: compose }
        result: null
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
      - instance: inbox/pane
        outcome: launched
        module: compose
        intents:
          - action: mail.compose
            parameters:
              draft:
                type: mail.Draft
                value: { to: "", subject: "", body: "" }
        result: null
        view:
          - page: compose
          - heading: New message
          - input: To
          - input: Subject
          - input: Message
          - button: Send
          - button: Discard
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - tap: { in: inbox/pane, on: Discard }
    sizes:
      - { in: inbox, width: 841, height: 258 }
    expect:
      state: removed
      taps:
        - { id: discard }
      result: null

  - tap: { in: inbox, on: Sent }
    expect:
      taps:
        - { id: folder, value: sent }
      result: null
      view:
        - page: inbox
        - heading: Ann Rivera
        - button: Sign out
        - button: Compose
        - button: Inbox 2
        - selected: Sent
        - button: Contacts
        - button: To chen@example.com ${any} Filters May works for me.

  - expect: { sound: true }
