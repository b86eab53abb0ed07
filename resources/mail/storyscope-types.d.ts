// Written by `storyscope types`. Change the manifests and schemas, not this file.
/* eslint-disable */

// prettier-ignore
import type * as sdk from "storyscope/sdk";

// prettier-ignore
/**
 * All contacts, in order of name.
 *
 * The entity type mail.AddressBook.
 */
export type AddressBook = AddressBookContact[];

// prettier-ignore
/** Somebody with a mail address. */
export type AddressBookContact = {
  name: string;
  address: string;
};

// prettier-ignore
/**
 * Somebody with a mail address.
 *
 * The entity type mail.Contact.
 */
export type Contact = {
  name: string;
  address: string;
};

// prettier-ignore
/**
 * A message that is not sent yet. Any of its fields may be empty.
 *
 * The entity type mail.Draft.
 */
export type Draft = {
  to: string;
  subject: string;
  body: string;
};

// prettier-ignore
/** The entity type mail.EntityReference. */
export type EntityReference = string;

// prettier-ignore
/**
 * A message that was received or sent.
 *
 * The entity type mail.Message.
 */
export type Message = {
  id: number;
  folder: "inbox" | "sent";
  from: MessageContact;
  to: string;
  /** In ISO 8601. */
  date: string;
  subject: string;
  body: string;
  unread: boolean;
};

// prettier-ignore
/** Somebody with a mail address. */
export type MessageContact = {
  name: string;
  address: string;
};

// prettier-ignore
/** The entity type mail.MessageId. */
export type MessageId = number;

// prettier-ignore
/** The types that take more when they are sent, such as readonly arrays. */
export namespace Input {
  /**
   * All contacts, in order of name.
   *
   * The entity type mail.AddressBook.
   */
  export type AddressBook = readonly AddressBookContact[];
  /** Somebody with a mail address. */
  export type AddressBookContact = {
    name: string;
    address: string;
  };
}

// prettier-ignore
interface $Types {
  "mail.AddressBook": { value: AddressBook; input: Input.AddressBook };
  "mail.Contact": { value: Contact; input: Contact };
  "mail.Draft": { value: Draft; input: Draft };
  "mail.EntityReference": { value: EntityReference; input: EntityReference };
  "mail.Message": { value: Message; input: Message };
  "mail.MessageId": { value: MessageId; input: MessageId };
}

// prettier-ignore
interface $Modules {
  account: {
    handlers: "account" | "account.cmx" | "account#meta/account.cmx" | "fuchsia-pkg://fuchsia.com/account" | "fuchsia-pkg://fuchsia.com/account#meta/account.cmx";
    actions: {
      /** Signs in, for every story of the profile. Refuses a wrong address or password. */
      "mail.account.signIn": {
        parameters: {
          address: { type: "com.google.fuchsia.string"; required: true; direction: "input" };
          password: { type: "com.google.fuchsia.string"; required: true; direction: "input" };
        };
        result: "mail.Contact";
      };
      /** Signs out of every story of the profile. */
      "mail.account.signOut": {
        parameters: {};
      };
      /** Marks a message as read, and gives it. */
      "mail.account.read": {
        parameters: {
          id: { type: "mail.MessageId"; required: true; direction: "input" };
        };
        result: "mail.Message";
      };
      /** Puts a draft in Sent. Refuses one without a valid address. */
      "mail.account.send": {
        parameters: {
          draft: { type: "mail.Draft"; required: true; direction: "input" };
        };
      };
    };
  };
  compose: {
    handlers: "compose" | "compose.cmx" | "compose#meta/compose.cmx" | "fuchsia-pkg://fuchsia.com/compose" | "fuchsia-pkg://fuchsia.com/compose#meta/compose.cmx";
    actions: {
      /** Edits a draft and sends it. */
      "mail.compose": {
        parameters: {
          draft: { type: "mail.Draft"; required: true; direction: "input" };
        };
      };
    };
  };
  contacts: {
    handlers: "contacts" | "contacts.cmx" | "contacts#meta/contacts.cmx" | "fuchsia-pkg://fuchsia.com/contacts" | "fuchsia-pkg://fuchsia.com/contacts#meta/contacts.cmx";
    actions: {
      /** Gives the reference of the address book, an entity of the type mail.AddressBook. */
      "mail.contacts.book": {
        parameters: {};
        result: "mail.EntityReference";
      };
      /** Adds a contact, or renames the one with that address. */
      "mail.contacts.save": {
        parameters: {
          contact: { type: "mail.Contact"; required: true; direction: "input" };
        };
      };
      /** Removes the contact with this address. */
      "mail.contacts.remove": {
        parameters: {
          address: { type: "com.google.fuchsia.string"; required: true; direction: "input" };
        };
      };
    };
  };
  inbox: {
    handlers: "inbox" | "inbox.cmx" | "inbox#meta/inbox.cmx" | "fuchsia-pkg://fuchsia.com/inbox" | "fuchsia-pkg://fuchsia.com/inbox#meta/inbox.cmx";
    actions: {
      /** Lists the messages, or asks to sign in. */
      "mail.open": {
        parameters: {};
      };
    };
  };
  login: {
    handlers: "login" | "login.cmx" | "login#meta/login.cmx" | "fuchsia-pkg://fuchsia.com/login" | "fuchsia-pkg://fuchsia.com/login#meta/login.cmx";
    actions: {
      /** Shows the sign-in form until somebody signs in. */
      "mail.login": {
        parameters: {};
      };
    };
  };
  people: {
    handlers: "people" | "people.cmx" | "people#meta/people.cmx" | "fuchsia-pkg://fuchsia.com/people" | "fuchsia-pkg://fuchsia.com/people#meta/people.cmx";
    actions: {
      /** Lists the contacts. */
      "mail.people": {
        parameters: {};
      };
    };
  };
  reader: {
    handlers: "reader" | "reader.cmx" | "reader#meta/reader.cmx" | "fuchsia-pkg://fuchsia.com/reader" | "fuchsia-pkg://fuchsia.com/reader#meta/reader.cmx";
    actions: {
      /** Shows one message. */
      "mail.show": {
        parameters: {
          message: { type: "mail.Message"; required: true; direction: "input" };
        };
      };
    };
  };
}

// prettier-ignore
interface $Actions {
  "mail.account.signIn": "account";
  "mail.account.signOut": "account";
  "mail.account.read": "account";
  "mail.account.send": "account";
  "mail.compose": "compose";
  "mail.contacts.book": "contacts";
  "mail.contacts.save": "contacts";
  "mail.contacts.remove": "contacts";
  "mail.open": "inbox";
  "mail.login": "login";
  "mail.people": "people";
  "mail.show": "reader";
}

// prettier-ignore
declare module "storyscope/sdk" {
  interface Declarations {
    types: $Types;
    modules: $Modules;
    actions: $Actions;
  }
}

// prettier-ignore
export {};
