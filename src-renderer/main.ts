import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import ConsoleApp from './shell/ConsoleApp.vue';

createApp(ConsoleApp).use(createPinia()).mount('#app');
