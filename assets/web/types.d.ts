// What crosses between the page and src/tui/page.

type Texts = { program: string; rules: string; options: string };
type Run = { text: string; classes: string; width: number };
type Gesture = "Press" | "Drag" | "ScrollUp" | "ScrollDown";
type Key = { code: string | { Char: string }; has_control: boolean; has_alt: boolean };
type Input = { Key: Key } | { Paste: string } | { Mouse: { gesture: Gesture; column: number; row: number } };

type Message =
  | { Open: string }
  | { Edit: Texts }
  | { Input: Input }
  | { Press: string }
  | { Export: string }
  | { Resize: { columns: number; rows: number } }
  | "Beat";

type View = {
  rows: Run[][] | null;
  link: string | null;
  texts: Texts | null;
  example: string | null;
  problem: string | null;
  download: [name: string, text: string] | null;
  goes_to_editor: boolean;
  is_typing: boolean;
  is_playing: boolean;
  has_other_step: boolean;
  beat: number | null;
  timeline_row: number;
};

type Example = [name: string, language: string, summary: string];
type Order = { module: string } | { message: Message };
/** `handled` counts the messages that the view has taken in. */
type Reply = { examples: Example[] } | { view: View; isBusy: boolean; handled: number } | { failure: string };

declare namespace wasm_bindgen {
  function initSync(from: { module: WebAssembly.Module }): void;

  class Whilst {
    static examples(): string;
    handle(message: string): boolean;
    is_busy(): boolean;
    work(): void;
    view(): string;
  }
}
