// What electron-builder makes for each system.
import { spawnSync } from 'node:child_process';

/**
 * @param {NodeJS.ProcessEnv} env
 * @returns {boolean} Whether electron-builder will find a certificate to sign a macOS app with.
 */
function hasCertificate(env) {
  if (env.CSC_LINK || env.CSC_NAME) return true;
  if (env.CSC_IDENTITY_AUTO_DISCOVERY === 'false') return false;
  const keychain = spawnSync('security', ['find-identity', '-v'], { env, encoding: 'utf8' });
  return keychain.status === 0 && keychain.stdout.includes('Developer ID Application');
}

/**
 * @param {NodeJS.ProcessEnv} env
 * @returns {Pick<import('electron-builder').Configuration, 'linux' | 'appImage' | 'mac' | 'win'>}
 */
export function appTargets(env) {
  return {
    linux: { target: ['AppImage', 'tar.gz'], category: 'Development' },
    // By default, the AppImage's desktop entry passes --no-sandbox on every system.
    appImage: { executableArgs: [] },
    mac: {
      target: ['dmg', 'zip'],
      category: 'public.app-category.developer-tools',
      // "-" signs ad hoc. macOS calls a download with no valid signature damaged, and offers no way to open it.
      identity: hasCertificate(env) ? undefined : '-',
      // Both halves of a universal app hold these binaries for both processors, so they are kept and not merged.
      x64ArchFiles: '**/node_modules/{esbuild,@esbuild,@photostructure}/**',
    },
    win: { target: ['nsis', 'zip'] },
  };
}
