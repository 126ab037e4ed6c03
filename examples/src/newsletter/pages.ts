import type { Newsletter } from "./database.js";

const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const page = (title: string, body: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${escapeHtml(title)}</title>
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui; }
  body { max-width: 32rem; margin: 3rem auto; padding: 0 1rem; }
  input, textarea, progress { display: block; width: 100%; margin-bottom: 1rem; box-sizing: border-box; }
  input, textarea, button { font: inherit; padding: 0.4rem 0.6rem; }
</style>
<h1>${escapeHtml(title)}</h1>
${body}`;

const SAMPLE = Array.from({ length: 50 }, (_, n) => `reader${n + 1}@example.com`).join("\n");

export const formPage = page(
  "Send a newsletter",
  `<form method="post" action="/newsletters">
    <label>Subject <input name="subject" required maxlength="200" autofocus></label>
    <label>Recipients <textarea name="recipients" rows="8" required>${SAMPLE}</textarea></label>
    <button>Send</button>
  </form>`,
);

export const problemPage = (message: string): string =>
  page(message, '<a href="/">Back to the form</a>');

export const progressPage = ({ subject }: Newsletter): string =>
  page(
    subject,
    `<progress aria-label="Share sent"></progress>
    <p role="status"></p>
    <a href="/">Send another</a>
    <script type="module">
      const events = new EventSource(location.pathname + "/events");
      events.onmessage = ({ data }) => {
        const { text, progress, isFinal } = JSON.parse(data);
        document.querySelector("progress").value = progress;
        document.querySelector("[role=status]").textContent = text;
        if (isFinal) events.close();
      };
    </script>`,
  );
