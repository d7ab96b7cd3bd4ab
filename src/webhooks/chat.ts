/** An event as people read it. Its text may come from a model or from SharePoint. */
export interface Notice {
  title: string;
  lines: string[];
  level: 'good' | 'bad';
  /** The site that it is about. */
  url?: string;
}

export type ChatFormat = 'teams' | 'slack';

// Slack takes 3,000 characters in a section, and Teams 28 KB in a message.
const mostLines = 8;
const longestLine = 500;

export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  // Half of a surrogate pair is not valid Unicode.
  return `${text.slice(0, longest - 1).replace(/\p{Cs}$/u, '')}…`;
}

function fitted({ title, lines, ...rest }: Notice): Notice {
  const left = lines.length - mostLines;
  const shown = [...lines.slice(0, mostLines), ...(left > 0 ? [`… and ${left} more.`] : [])];
  return {
    ...rest,
    title: shortened(title, longestLine),
    lines: shown.map((line) => shortened(line, longestLine)),
  };
}

/** An Adaptive Card. Unlike a TextBlock, a TextRun is not read as Markdown. */
function teamsMessage({ title, lines, level, url }: Notice): object {
  const paragraph = (text: string, style = {}): object => ({
    type: 'RichTextBlock',
    inlines: [{ type: 'TextRun', text, ...style }],
  });
  const content = {
    $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
    type: 'AdaptiveCard',
    version: '1.2',
    body: [
      paragraph(title, { weight: 'Bolder', color: level === 'good' ? 'Good' : 'Attention' }),
      ...lines.map((line) => paragraph(line)),
    ],
    actions: url ? [{ type: 'Action.OpenUrl', title: 'Open the site', url }] : [],
  };
  const contentType = 'application/vnd.microsoft.card.adaptive';
  return { type: 'message', attachments: [{ contentType, contentUrl: null, content }] };
}

/** Slack finds links and mentions, such as `<!channel>`, by these characters. */
function escapeForSlack(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function slackMessage({ title, lines, level, url }: Notice): object {
  const section = (text: string): object => ({
    type: 'section',
    text: { type: 'plain_text', text, emoji: false },
  });
  const link = (to: string): object => ({
    type: 'context',
    elements: [{ type: 'mrkdwn', text: `<${escapeForSlack(to)}|Open the site>` }],
  });
  return {
    // Shown in notifications, where blocks are not.
    text: escapeForSlack(title),
    mrkdwn: false,
    blocks: [
      section(`${level === 'good' ? '✅' : '❌'} ${title}`),
      ...lines.map(section),
      ...(url ? [link(url)] : []),
    ],
  };
}

export function chatMessage(format: ChatFormat, notice: Notice): object {
  return (format === 'teams' ? teamsMessage : slackMessage)(fitted(notice));
}
