<script setup lang="ts">
import { onData, tap } from 'storyscope/page';
import { shallowRef } from 'vue';
import type { InboxData } from '../page-data.js';

const DAY = new Intl.DateTimeFormat('en', { month: 'short', day: 'numeric' });

const inbox = shallowRef<InboxData>();
onData<InboxData>((data) => {
  inbox.value = data;
});
</script>

<template>
  <main v-if="inbox">
    <header>
      <h1>{{ inbox.user }}</h1>
      <button class="quiet" @click="tap('sign-out')">Sign out</button>
      <button class="primary" @click="tap('compose')">Compose</button>
    </header>
    <nav>
      <button :aria-current="inbox.folder === 'inbox'" @click="tap('folder', 'inbox')">
        Inbox <span v-if="inbox.unread" class="count">{{ inbox.unread }}</span>
      </button>
      <button :aria-current="inbox.folder === 'sent'" @click="tap('folder', 'sent')">Sent</button>
      <button @click="tap('contacts')">Contacts</button>
    </nav>
    <ul v-if="inbox.rows.length" aria-label="Messages">
      <li v-for="row in inbox.rows" :key="row.id">
        <button
          :class="{ unread: row.unread }"
          :aria-current="row.id === inbox.selected"
          @click="tap('open', row.id)"
        >
          <span v-if="row.unread" class="dot" role="img" aria-label="Unread" />
          <span class="who">{{ row.who }}</span>
          <time :datetime="row.date">{{ DAY.format(new Date(row.date)) }}</time>
          <span class="subject">{{ row.subject }}</span>
          <span class="preview">{{ row.preview }}</span>
        </button>
      </li>
    </ul>
    <p v-else>No messages here yet.</p>
  </main>
</template>

<style scoped>
main {
  display: flex;
  flex-direction: column;
  height: 100vh;
}
header {
  display: flex;
  gap: 4px;
  align-items: center;
  padding: 10px 12px 2px 20px;
  white-space: nowrap;
}
h1 {
  flex: 1;
}
h1,
li span {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
.quiet {
  border-color: transparent;
  color: var(--muted);
}
nav {
  display: flex;
  padding: 0 10px;
  border-bottom: 1px solid var(--line);
  white-space: nowrap;
}
nav button {
  border: 0;
  border-radius: 0;
  color: var(--muted);
}
nav [aria-current='true'] {
  box-shadow: inset 0 -2px var(--accent);
  color: var(--ink);
}
.count {
  padding: 0 6px;
  border-radius: 8px;
  background: var(--accent);
  color: var(--on-accent);
  font-size: 11px;
}
ul {
  margin: 0;
  padding: 0;
  overflow: auto;
  list-style: none;
}
li button {
  position: relative;
  display: grid;
  grid-template-columns: 1fr auto;
  column-gap: 8px;
  width: 100%;
  padding: 7px 12px 7px 20px;
  border-width: 0 0 1px;
  border-radius: 0;
  text-align: left;
}
li [aria-current='true'],
li [aria-current='true']:hover {
  background: var(--chosen);
}
.dot {
  position: absolute;
  top: 13px;
  left: 7px;
  width: 7px;
  height: 7px;
  border-radius: 50%;
  background: var(--accent);
}
.unread :is(.who, .subject) {
  font-weight: 600;
}
.subject,
.preview {
  grid-column: 1 / -1;
}
time,
.preview,
p {
  color: var(--muted);
  font-size: 12px;
}
p {
  margin: auto;
}
</style>
