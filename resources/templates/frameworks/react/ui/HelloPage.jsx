import { useEffect, useState } from 'react';
import { onData, tap } from 'storyscope/page';

export function HelloPage() {
  const [data, setData] = useState();
  useEffect(() => onData(setData), []);
  if (!data) return null;

  return (
    <main>
      <h1>Hello, {data.name}!</h1>
      <button type="button" onClick={() => tap('wave', 1)}>
        Wave
      </button>
      <p>Waves: {data.waves}</p>
    </main>
  );
}
