// Goes at the top of each page. Where a host sends no caching headers, browsers guess how long a
// file stays valid, and would keep an earlier build's options, file lists and notebooks for days.
{
  const plainFetch = fetch;
  window.fetch = (resource, options) => plainFetch(resource, { cache: "no-cache", ...options });
}
