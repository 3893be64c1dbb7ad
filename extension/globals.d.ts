/** Defined by signs.js. */
interface SpecSigns {
  likely: boolean;
  length: number;
  readonly worthWaiting: boolean;
  read(piece: string): void;
}

declare var SpecSigns: new () => SpecSigns;

/** Defined by detector.js. */
declare function prepareMove(): (pieces: string[], forced: boolean, isDocsPage?: boolean) => Promise<string>;

/** Firefox's own APIs, which @types/chrome leaves out. */
declare const browser: {
  tabs: { update(tab: number, change: { url: string; loadReplace: boolean }): Promise<unknown> };
  webRequest: {
    filterResponseData(requestId: string): StreamFilter;
    onHeadersReceived: {
      addListener(
        listener: (details: chrome.webRequest.OnHeadersReceivedDetails) => unknown,
        filter: chrome.webRequest.RequestFilter,
        extra: string[],
      ): void;
    };
  };
};

interface StreamFilter {
  ondata: (event: { data: ArrayBuffer }) => void;
  onstop: () => void;
  onerror: () => void;
  write(data: ArrayBuffer): void;
  close(): void;
  disconnect(): void;
}
