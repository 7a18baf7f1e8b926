const pad = (value: number, width = 2): string => String(value).padStart(width, '0');

/** Local time in PHP's notation, in which Terragrunt's log formats are written. Other characters stand for themselves. */
export function formatTime(time: Date, layout: string): string {
  return layout.replace(/[HhgisvuYymnMdjDAaTPO]/g, (letter) => timeField(time, letter));
}

export function formatRfc3339(time: Date, withFraction = false): string {
  const zone = time.getTimezoneOffset() === 0 ? 'Z' : timeField(time, 'P');
  return `${formatTime(time, 'Y-m-d')}T${formatTime(time, withFraction ? 'H:i:sv' : 'H:i:s')}${zone}`;
}

function timeField(time: Date, letter: string): string {
  const east = -time.getTimezoneOffset();
  switch (letter) {
    case 'H': return pad(time.getHours());
    case 'h': return pad(time.getHours() % 12 || 12);
    case 'g': return String(time.getHours() % 12 || 12);
    case 'i': return pad(time.getMinutes());
    case 's': return pad(time.getSeconds());
    case 'v': return `.${pad(time.getMilliseconds(), 3)}`;
    case 'u': return `.${pad(time.getMilliseconds() * 1000, 6)}`;
    case 'Y': return String(time.getFullYear());
    case 'y': return pad(time.getFullYear() % 100);
    case 'm': return pad(time.getMonth() + 1);
    case 'n': return String(time.getMonth() + 1);
    case 'M': return time.toDateString().slice(4, 7);
    case 'd': return pad(time.getDate());
    case 'j': return String(time.getDate());
    case 'D': return time.toDateString().slice(0, 3);
    case 'A': return time.getHours() < 12 ? 'AM' : 'PM';
    case 'a': return time.getHours() < 12 ? 'am' : 'pm';
    case 'T': return time.toLocaleTimeString('en-US', { timeZoneName: 'short' }).replace(/.*\s/, '');
    default: return `${east < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(east) / 60))}${letter === 'P' ? ':' : ''}${pad(Math.abs(east) % 60)}`;
  }
}
