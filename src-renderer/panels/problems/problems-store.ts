import { defineStore } from 'pinia';
import { ref } from 'vue';

/** The filter of the problems, which outlasts a visit to the logs. */
export const useProblems = defineStore('problems', () => ({ query: ref('') }));
