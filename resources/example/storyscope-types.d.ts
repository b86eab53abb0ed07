// Written by `storyscope types`. Change the manifests and schemas, not this file.
/* eslint-disable */

// prettier-ignore
import type * as sdk from "storyscope/sdk";

// prettier-ignore
/**
 * Somebody who might come to dinner.
 *
 * The entity type com.example.Friend.
 */
export type Friend = {
  name: string;
  city?: string;
  /** A food. */
  likes?: string;
};

// prettier-ignore
/** The entity type com.example.FriendRepository. */
export type FriendRepository = {
  name?: string;
  friends: FriendRepositoryFriend[];
};

// prettier-ignore
/** Somebody who might come to dinner. */
export type FriendRepositoryFriend = {
  name: string;
  city?: string;
  /** A food. */
  likes?: string;
};

// prettier-ignore
/** The entity type com.example.PickerShown. */
export type PickerShown = {
  /** How many there are to choose from. */
  friends: number;
};

// prettier-ignore
/** The entity type com.example.Restaurant. */
export type Restaurant = {
  name: string;
};

// prettier-ignore
/**
 * A moment, in ISO 8601.
 *
 * The entity type com.fuchsia.datetime.
 */
export type Datetime = string;

// prettier-ignore
/**
 * A place on Earth.
 *
 * The entity type com.fuchsia.geolocation.
 */
export type Geolocation = {
  name?: string;
  /** Degrees north of the equator. */
  lat: number;
  /** Degrees east of Greenwich. */
  lng: number;
};

// prettier-ignore
/** The types that take more when they are sent, such as readonly arrays. */
export namespace Input {
  /** The entity type com.example.FriendRepository. */
  export type FriendRepository = {
    name?: string;
    friends: readonly FriendRepositoryFriend[];
  };
  /** Somebody who might come to dinner. */
  export type FriendRepositoryFriend = {
    name: string;
    city?: string;
    /** A food. */
    likes?: string;
  };
}

// prettier-ignore
interface $Types {
  "com.example.Friend": { value: Friend; input: Friend };
  "com.example.FriendRepository": { value: FriendRepository; input: Input.FriendRepository };
  "com.example.PickerShown": { value: PickerShown; input: PickerShown };
  "com.example.Restaurant": { value: Restaurant; input: Restaurant };
  "com.fuchsia.datetime": { value: Datetime; input: Datetime };
  "com.fuchsia.geolocation": { value: Geolocation; input: Geolocation };
}

// prettier-ignore
interface $Modules {
  contacts: {
    handlers: "contacts" | "module" | "contacts#meta/module" | "fuchsia-pkg://fuchsia.com/contacts" | "fuchsia-pkg://fuchsia.com/contacts#meta/module";
    actions: {
      /** Lets the user choose one item of a source, and writes it to "picked". */
      "com.google.fuchsia.pick.v1": {
        parameters: {
          source: { type: "com.example.FriendRepository"; required: true; direction: "input" };
          picked: { type: "com.example.Friend"; required: false; direction: "output" };
        };
        result: "com.example.PickerShown";
      };
    };
  };
  invite: {
    handlers: "invite" | "invite.cmx" | "invite#meta/invite.cmx" | "fuchsia-pkg://fuchsia.com/invite" | "fuchsia-pkg://fuchsia.com/invite#meta/invite.cmx";
    actions: {
      "com.example.invite.plan": {
        parameters: {};
      };
    };
  };
  maps: {
    handlers: "maps" | "maps.cmx" | "maps#meta/maps.cmx" | "fuchsia-pkg://fuchsia.com/maps" | "fuchsia-pkg://fuchsia.com/maps#meta/maps.cmx";
    actions: {
      "com.fuchsia.navigate": {
        parameters: {
          start: { type: "com.fuchsia.geolocation"; required: true; direction: null };
          end: { type: "com.fuchsia.geolocation"; required: true; direction: null };
        };
      };
    };
  };
  preview: {
    handlers: "preview" | "preview#meta/module.json" | "fuchsia-pkg://fuchsia.com/preview" | "fuchsia-pkg://fuchsia.com/preview#meta/module.json";
    actions: {
      "com.google.fuchsia.preview.v1": {
        parameters: {
          entityToPreview: { type: "com.example.Friend"; required: true; direction: null };
        };
      };
    };
  };
  restaurants: {
    handlers: "restaurants" | "restaurants.cmx" | "restaurants#meta/restaurants.cmx" | "fuchsia-pkg://fuchsia.com/restaurants" | "fuchsia-pkg://fuchsia.com/restaurants#meta/restaurants.cmx";
    actions: {
      /** Lists the restaurants nearby. */
      "com.example.restaurants.browse": {
        parameters: {};
      };
      /** Shows the way to Saffron Garden, Noodle Harbor or Casa Limón. "via" names a navigation module. */
      "com.example.restaurants.select": {
        parameters: {
          restaurant: { type: "com.google.fuchsia.string"; required: true; direction: "input" };
          via: { type: "com.google.fuchsia.string"; required: false; direction: "input" };
        };
      };
    };
  };
  reviews: {
    handlers: "reviews" | "reviews.cmx" | "reviews#meta/reviews.cmx" | "fuchsia-pkg://fuchsia.com/reviews" | "fuchsia-pkg://fuchsia.com/reviews#meta/reviews.cmx";
    actions: {
      "com.example.reviews.show": {
        parameters: {
          restaurant: { type: "com.example.Restaurant"; required: true; direction: null };
        };
      };
    };
  };
  transit: {
    handlers: "transit" | "transit#meta/module.json" | "fuchsia-pkg://fuchsia.com/transit" | "fuchsia-pkg://fuchsia.com/transit#meta/module.json";
    actions: {
      "com.fuchsia.navigate": {
        parameters: {
          start: { type: "com.fuchsia.geolocation"; required: true; direction: null };
          end: { type: "com.fuchsia.geolocation"; required: true; direction: null };
          when: { type: "com.fuchsia.datetime"; required: true; direction: null };
        };
      };
    };
  };
  walking: {
    handlers: "walking" | "walking#meta/module.json" | "fuchsia-pkg://fuchsia.com/walking" | "fuchsia-pkg://fuchsia.com/walking#meta/module.json";
    actions: {
      "com.fuchsia.navigate": {
        parameters: {
          start: { type: "com.fuchsia.geolocation"; required: true; direction: null };
          end: { type: "com.fuchsia.geolocation"; required: true; direction: null };
        };
      };
    };
  };
}

// prettier-ignore
interface $Actions {
  "com.google.fuchsia.pick.v1": "contacts";
  "com.example.invite.plan": "invite";
  "com.fuchsia.navigate": "maps" | "transit" | "walking";
  "com.google.fuchsia.preview.v1": "preview";
  "com.example.restaurants.browse": "restaurants";
  "com.example.restaurants.select": "restaurants";
  "com.example.reviews.show": "reviews";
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
