// What passes between the page, its worker and cmd/twocover-web.

/** A line of `twocover-verify --json`, with the proof and the text form if it is valid. */
interface Finding {
  file: string;
  index?: number;
  valid: boolean;
  claim?: string;
  curve?: string;
  assumes: string[];
  proved?: string;
  conditional?: string;
  kind?: string;
  error?: string;
  html?: string;
  text?: string;
}

interface Source {
  name: string;
  blob: Blob;
}

interface Job {
  sources: Source[];
  limit: string;
}

type Reply = { finding: Finding } | { done: string } | { failure: string };

declare function importScripts(url: string): void;

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

declare const twocover: {
  version: string;
  check(file: Uint8Array, limit: string, each: (json: string) => void): string | undefined;
};
