openapi: 3.0.3
paths:
  /a:
    get:
      responses:
        200:
          content:
            application/json:
              schema:
                properties:
                  java: {pattern: '[\p{all}]*\p{Unheard}+[\p{Print}&&[^|:/]]{1,999}'}
                  empty: {pattern: '^(|()*)+[^\s\S]*$', minLength: 4000}
                  nested: {pattern: '^(((a*)*){99}){99}\b(?=x)(?<!y)\1$', maxLength: 1e9}
                  posix: {pattern: '/^[[:alpha:]\w-.]{2,}\u{1F600}\cA$/gi'}
                  ranges: {pattern: '[\u0020-\uD7FF\uE000-\uFFFD\uD800\uDC00-\uDBFF\uDFFF\t]*'}
                patternProperties: {'(a|b){0,4294967295}': {}}
