version: 3
name: Write a message
steps:
  - add: { name: inbox, action: mail.open }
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
        pages:
          login: { address: ann@example.com, demoPassword: null, problem: null }

  - tap:
      in: inbox/login
      page: login
      on: sign-in
      value: { address: ann@example.com, password: "${env.MAIL_PASSWORD}" }
    expect:
      - { state: removed, result: null }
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
              date: 2025-03-12T09:30Z
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: true
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05Z
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: true
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45Z
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false
          user: { name: Ann Rivera, address: ann@example.com }
      - instance: inbox
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 2
            selected: null
            rows:
              - id: 3
                who: Bo Lindqvist
                date: 2025-03-12T09:30Z
                subject: Lunch on Friday?
                preview: The noodle place by the harbor has opened again. Shall we go at noon?
                unread: true
              - id: 2
                who: Dara Okafor
                date: 2025-03-11T16:05Z
                subject: Your talk is accepted
                preview: We liked your proposal. You have 25 minutes on the second day. Please send a tit
                unread: true
              - id: 1
                who: Chen Wei
                date: 2025-03-09T11:45Z
                subject: Notes from the review
                preview: We agreed to ship the search first, and to leave the filters for May.
                unread: false

  - tap: { in: inbox, page: inbox, on: compose }
    expect:
      - result: null
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 2
            selected: null
            rows:
              - id: 3
                who: Bo Lindqvist
                date: 2025-03-12T09:30Z
                subject: Lunch on Friday?
                preview: The noodle place by the harbor has opened again. Shall we go at noon?
                unread: true
              - id: 2
                who: Dara Okafor
                date: 2025-03-11T16:05Z
                subject: Your talk is accepted
                preview: We liked your proposal. You have 25 minutes on the second day. Please send a tit
                unread: true
              - id: 1
                who: Chen Wei
                date: 2025-03-09T11:45Z
                subject: Notes from the review
                preview: We agreed to ship the search first, and to leave the filters for May.
                unread: false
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
        pages:
          compose:
            draft: { to: "", subject: "", body: "" }
            contacts:
              - { name: Bo Lindqvist, address: bo@example.com }
              - { name: Chen Wei, address: chen@example.com }
            problem: null
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${any as id}
        ownLinks: { book: "${any}" }

  - tap:
      in: inbox/pane
      page: compose
      on: send
      value: { to: chen, subject: Filters, body: May works for me. }
    expect:
      - result: null
        view:
          - page: compose
        pages:
          compose:
            draft: { to: "", subject: "", body: "" }
            contacts:
              - { name: Bo Lindqvist, address: bo@example.com }
              - { name: Chen Wei, address: chen@example.com }
            problem: '"chen" is not a mail address.'
      - instance: agent:account
        fails: HANDLER_REJECTED
        intents:
          - action: mail.account.send
            parameters:
              draft:
                type: mail.Draft
                value: { to: chen, subject: Filters, body: May works for me. }

  - tap:
      in: inbox/pane
      page: compose
      on: send
      value: { to: chen@example.com, subject: Filters, body: May works for me. }
    expect:
      - { state: removed, result: null }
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
              date: 2025-03-12T09:30Z
              subject: Lunch on Friday?
              body: The noodle place by the harbor has opened again. Shall we go at noon?
              unread: true
            - id: 2
              folder: inbox
              from: { name: Dara Okafor, address: dara@example.org }
              to: ann@example.com
              date: 2025-03-11T16:05Z
              subject: Your talk is accepted
              body: We liked your proposal. You have 25 minutes on the second day. Please send a title by April.
              unread: true
            - id: 1
              folder: inbox
              from: { name: Chen Wei, address: chen@example.com }
              to: ann@example.com
              date: 2025-03-09T11:45Z
              subject: Notes from the review
              body: We agreed to ship the search first, and to leave the filters for May.
              unread: false

  - tap: { in: inbox, page: inbox, on: compose }
    expect:
      - result: null
        view:
          - page: inbox
        pages:
          inbox:
            user: Ann Rivera
            folder: inbox
            unread: 2
            selected: null
            rows:
              - id: 3
                who: Bo Lindqvist
                date: 2025-03-12T09:30Z
                subject: Lunch on Friday?
                preview: The noodle place by the harbor has opened again. Shall we go at noon?
                unread: true
              - id: 2
                who: Dara Okafor
                date: 2025-03-11T16:05Z
                subject: Your talk is accepted
                preview: We liked your proposal. You have 25 minutes on the second day. Please send a tit
                unread: true
              - id: 1
                who: Chen Wei
                date: 2025-03-09T11:45Z
                subject: Notes from the review
                preview: We agreed to ship the search first, and to leave the filters for May.
                unread: false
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
        pages:
          compose:
            draft: { to: "", subject: "", body: "" }
            contacts:
              - { name: Bo Lindqvist, address: bo@example.com }
              - { name: Chen Wei, address: chen@example.com }
            problem: null
      - instance: agent:contacts
        intents:
          - { action: mail.contacts.book }
        result: ${id}

  - tap: { in: inbox/pane, page: compose, on: discard }
    expect: { state: removed, result: null }

  - tap: { in: inbox, page: inbox, on: folder, value: sent }
    expect:
      result: null
      view:
        - page: inbox
      pages:
        inbox:
          user: Ann Rivera
          folder: sent
          unread: 2
          selected: null
          rows:
            - id: 4
              who: To chen@example.com
              date: ${any}
              subject: Filters
              preview: May works for me.
              unread: false

  - expect: { sound: true }
