import { createApp } from 'vue';
import HelloPage from './HelloPage.vue';

createApp(HelloPage).mount('#app');
