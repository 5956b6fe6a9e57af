// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the register sets in a text. It knows nothing of chips, so what the words
 * mean is left to register_set.c. Documentation/using/settings.rst shows the forms.
 */

#include "catalogue.h"
#include "core/settings/property_table.h"

#define DPLED_CATALOGUE_MAX_SETS	4096
#define DPLED_ALL_LISTS			(BIT(DPLED_COLOURS) - 1)
#define DPLED_HEX_DIGITS		"0123456789abcdefABCDEF"
#define DPLED_BLANKS			" \t\r\n"

/**
 * struct dpled_scanner - a place in the text
 * @catalogue: gets the sets
 * @at: the next character
 * @line: its line, from 1
 * @comments: those that were last passed, from the one that names a set; or empty
 * @set: the one that is being read, or NULL between two
 * @overflow: stands in for the sets for which there is no room
 */
struct dpled_scanner {
	struct dpled_catalogue *catalogue;
	const char *at;
	u32 line;
	struct dpled_text comments;
	struct dpled_published_set *set;
	struct dpled_published_set overflow;
};

static const char *dpled_text_find(struct dpled_text text, const char *string)
{
	return memmem(text.start, text.length, string, strlen(string));
}

static struct dpled_text dpled_text_from(struct dpled_text text, const char *start)
{
	return (struct dpled_text){ start, text.start + text.length - start };
}

static bool dpled_is_name_letter(char letter)
{
	return isalnum((u8)letter) || letter == '_';
}

/* Control characters would reach the terminal when the sets are listed. */
static void dpled_copy_printable(char *to, size_t size, struct dpled_text text)
{
	size_t i;

	for (i = 0; i < min(text.length, size - 1); i++)
		to[i] = iscntrl((u8)text.start[i]) ? ' ' : text.start[i];
	to[i] = '\0';
}

__printf(3, 4)
static void dpled_set_fault(struct dpled_published_set *set, u32 line, const char *format, ...)
{
	va_list args;
	int used;

	if (set->fault[0])
		return;

	used = snprintf(set->fault, sizeof(set->fault), "line %u: ", line);
	va_start(args, format);
	vsnprintf(set->fault + used, sizeof(set->fault) - used, format, args);
	va_end(args);
}

static void dpled_scanner_open_set(struct dpled_scanner *s, struct dpled_text name)
{
	struct dpled_catalogue *catalogue = s->catalogue;
	const char *infix = dpled_text_find(name, DPLED_SET_INFIX);
	struct dpled_published_set *sets = catalogue->sets;
	u32 count = catalogue->count, number;

	/* The room doubles at each power of two. */
	if (!(count & (count - 1)))
		sets = count < DPLED_CATALOGUE_MAX_SETS ?
		       reallocarray(sets, 2 * count ?: 1, sizeof(*sets)) : NULL;
	catalogue->sets = sets ?: catalogue->sets;
	s->set = sets ? &sets[catalogue->count++] : &s->overflow;

	*s->set = (struct dpled_published_set){ .number = count + 1, .line = s->line };
	dpled_copy_printable(s->set->name, sizeof(s->set->name), name);
	if (infix && !dpled_text_to_number(dpled_text_from(name, infix + strlen(DPLED_SET_INFIX)),
					   false, &number))
		s->set->number = number;
}

/* Takes the module and the scans from what follows a set's name. */
static void dpled_set_describe(struct dpled_published_set *set, struct dpled_text text)
{
	struct dpled_text rest = text, module = dpled_text_cut(&rest, "\n"), word;
	const char *scans = dpled_text_find(module, "Scan_");
	u32 scan;

	if (scans)
		module.length = scans - module.start;
	dpled_copy_printable(set->module, sizeof(set->module), dpled_text_trim(module));

	while ((word = dpled_text_word(&text, DPLED_BLANKS ",;")).length)
		if (dpled_text_is(dpled_text_cut(&word, "_"), "scan") &&
		    !dpled_text_to_number(word, false, &scan) && scan >= 1 && scan <= 64)
			set->scans |= BIT_ULL(scan - 1);
}

/* Four hex digits, or fewer after 0x. Anything else might be meant as decimal. */
static bool dpled_read_word(struct dpled_text text, u16 *word)
{
	bool prefixed = text.length > 2 && !strncasecmp(text.start, "0x", 2);
	char digits[sizeof("ffff")] = "";

	if (prefixed) {
		text = dpled_text_from(text, text.start + 2);
		dpled_text_strip_suffix(&text, "u");
	}
	if (!text.length || text.length >= sizeof(digits))
		return false;

	memcpy(digits, text.start, text.length);
	*word = strtoul(digits, NULL, 16);

	return strspn(digits, DPLED_HEX_DIGITS) == text.length &&
	       (prefixed || text.length == sizeof(digits) - 1 || !*word);
}

static void dpled_set_put(struct dpled_published_set *set, u32 line, u32 colour, u16 word)
{
	set->lists |= BIT(colour);
	if (set->count[colour] < DPLED_SET_MAX_WORDS)
		set->words[colour][set->count[colour]++] = word;
	else
		dpled_set_fault(set, line, "too many words; allowed: %u", DPLED_SET_MAX_WORDS);
}

static void dpled_scanner_add_word(struct dpled_scanner *s, u32 colour, struct dpled_text text)
{
	u16 word;

	if (dpled_read_word(text, &word))
		dpled_set_put(s->set, s->line, colour, word);
	else
		dpled_set_fault(s->set, s->line,
				"%s is no word; allowed: 16 bits in hex, as 0x021f or 021f",
				dpled_text_quote(text).text);
}

/* "3|RED|GREEN|BLUE". The number is a step of that driver's sequence, and no address. */
static void dpled_read_rgb_payload(struct dpled_scanner *s, struct dpled_text rest)
{
	struct dpled_text list, word;
	u32 c;

	dpled_text_cut(&rest, "|");
	for (c = 0; c < DPLED_COLOURS; c++) {
		list = c < DPLED_BLUE ? dpled_text_cut(&rest, "|") : rest;
		s->set->lists |= BIT(c);
		while ((word = dpled_text_word(&list, ", \t")).length)
			dpled_scanner_add_word(s, c, word);
	}
}

/* "1,RED,GREEN,BLUE;2,...". The numbers count the writes, and are no addresses either. */
static void dpled_read_fixed_payload(struct dpled_scanner *s, struct dpled_text rest)
{
	struct dpled_text group;
	u32 expected = 1, number, c;

	for (; (group = dpled_text_word(&rest, ";")).length; expected++) {
		if (dpled_text_to_number(dpled_text_cut(&group, ","), false, &number) ||
		    number != expected)
			dpled_set_fault(s->set, s->line,
					"slot %u is missing; allowed: all, in order", expected);
		for (c = 0; c < DPLED_COLOURS; c++)
			dpled_scanner_add_word(s, c, c < DPLED_BLUE ? dpled_text_cut(&group, ",") :
								      dpled_text_trim(group));
	}
}

/* Where the payload of a line of a .profiles file starts, or NULL if it is no such line. */
static const char *dpled_find_payload(struct dpled_text line)
{
	struct dpled_text rest = line, word;

	while ((word = dpled_text_word(&rest, " \t\"'")).length) {
		size_t digits = strspn(word.start, "0123456789");
		const char *after = word.start + digits;

		if (digits && digits <= 2 && (*after == '|' || *after == ',') &&
		    strspn(after + 1, DPLED_HEX_DIGITS) == 4 &&
		    (*after == '|' || memchr(word.start, ';', word.length)))
			return word.start;
	}

	return NULL;
}

/* Lines of "NAME SOURCE SCANS PAYLOAD". Pasting may have turned their tabs into spaces. */
static void dpled_read_profiles(struct dpled_scanner *s)
{
	struct dpled_text rest = dpled_text_of(s->at);

	for (; rest.length; s->line++) {
		struct dpled_text line = dpled_text_cut(&rest, "\n"), head = line, payload;
		const char *start = dpled_find_payload(line);

		if (!start || line.start[0] == '#' || line.start[0] == '/')
			continue;

		head.length = start - line.start;
		payload = dpled_text_from(line, start);
		payload = dpled_text_cut(&payload, "\"'#");
		dpled_scanner_open_set(s, dpled_text_word(&head, " \t\"'"));
		dpled_set_describe(s->set, head);
		if (memchr(payload.start, '|', payload.length))
			dpled_read_rgb_payload(s, payload);
		else
			dpled_read_fixed_payload(s, payload);
	}
}

static void dpled_scanner_advance(struct dpled_scanner *s, const char *to)
{
	for (; s->at < to; s->at++)
		s->line += *s->at == '\n';
}

/* The end of the comment or preprocessor line that starts at @at, or else NULL. */
static const char *dpled_comment_end(const char *at)
{
	const char *end;

	if (*at == '#' || !strncmp(at, "//", 2))
		return strchrnul(at, '\n');
	if (strncmp(at, "/*", 2))
		return NULL;

	end = strstr(at + 2, "*/");

	return end ? end + 2 : strchr(at, '\0');
}

/* The next name, number or other character of C. It is empty at the end. */
static struct dpled_text dpled_scanner_token(struct dpled_scanner *s)
{
	bool named = false;
	struct dpled_text token;
	const char *end;

	for (;;) {
		dpled_scanner_advance(s, s->at + strspn(s->at, DPLED_BLANKS));
		end = dpled_comment_end(s->at);
		if (!end)
			break;

		token = (struct dpled_text){ s->at, end - s->at };
		if (dpled_text_find(token, DPLED_SET_INFIX)) {
			s->comments = token;
			named = true;
		} else if (named) {
			s->comments.length = end - s->comments.start;
		}
		dpled_scanner_advance(s, end);
	}

	token = (struct dpled_text){ s->at, !!*s->at };
	while (dpled_is_name_letter(*s->at) && dpled_is_name_letter(s->at[token.length]))
		token.length++;
	s->at += token.length;

	return token;
}

/* Opens a set under the name that the last comments gave, if they did. */
static void dpled_scanner_open_commented_set(struct dpled_scanner *s, struct dpled_text name)
{
	struct dpled_text rest = s->comments;
	const char *start = rest.length ? dpled_text_find(rest, DPLED_SET_INFIX) : NULL;

	s->comments.length = 0;
	if (!start) {
		dpled_scanner_open_set(s, name);
		return;
	}

	while (dpled_is_name_letter(start[-1]))
		start--;
	rest = dpled_text_from(rest, start);
	for (name = (struct dpled_text){ start, 0 }; dpled_is_name_letter(start[name.length]);)
		name.length++;
	rest = dpled_text_from(rest, start + name.length + (start[name.length] == ':'));

	dpled_scanner_open_set(s, name);
	dpled_set_describe(s->set, rest);
}

/* Takes a colour, as in "red" or "seq_r", off the end of @name. Returns it, or -1. */
static int dpled_strip_colour(struct dpled_text *name)
{
	const char *start = memrchr(name->start, '_', name->length);
	struct dpled_text last = dpled_text_from(*name, start ? start + 1 : name->start);
	int c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		if (dpled_text_is(last, dpled_colour_names[c]) ||
		    (last.length == 1 && tolower((u8)*last.start) == *dpled_colour_names[c])) {
			name->length -= last.length + !!start;
			return c;
		}
	}

	return -1;
}

/* Reads up to a closing brace. An array joins the open set, unless it has a name of its own. */
static void dpled_read_array(struct dpled_scanner *s, struct dpled_text name,
			     struct dpled_text token)
{
	bool is_named = name.length;
	int colour = dpled_strip_colour(&name);

	if (!s->set || s->comments.length || (is_named && colour < 0) ||
	    (is_named && s->set->lists == DPLED_ALL_LISTS) ||
	    (name.length && !dpled_text_is(name, s->set->name) &&
	     !strstr(s->set->name, DPLED_SET_INFIX)))
		dpled_scanner_open_commented_set(s, name);

	if (colour < 0)
		colour = min_t(int, hweight64(s->set->lists), DPLED_BLUE);
	if (s->set->lists & BIT(colour))
		dpled_set_fault(s->set, s->line,
				"a second array for %s; allowed: one array, or one for each colour",
				dpled_colour_names[colour]);

	for (; token.length && *token.start != '}'; token = dpled_scanner_token(s))
		if (*token.start != ',')
			dpled_scanner_add_word(s, colour, token);
	if (!token.length)
		dpled_set_fault(s->set, s->line, "the text ends before the array does");
}

/* Any braces that open with a word in hex hold an array. The rest of the C is passed over. */
static void dpled_read_arrays(struct dpled_scanner *s)
{
	struct dpled_text token, last = { "", 0 }, name = last;
	bool opens = false, in_brackets = false;
	u16 word;

	while ((token = dpled_scanner_token(s)).length) {
		if (opens && token.length > 2 &&
		    (!strncasecmp(token.start, "0x", 2) || dpled_read_word(token, &word))) {
			dpled_read_array(s, name, token);
			name.length = 0;
		} else if (*token.start == '}') {
			s->set = NULL;
		} else if (*token.start == '[' || *token.start == ']') {
			in_brackets = *token.start == '[';
		} else if (*token.start == '=' || *token.start == ':') {
			name = last;
		} else if (*token.start == ';') {
			name.length = 0;
		} else if (!in_brackets && (isalpha((u8)*token.start) || *token.start == '_') &&
			   !dpled_text_is(token, "PROGMEM")) {
			last = token;
		}
		opens = *token.start == '{';
	}
}

/* Words without braces. If each colour has a list, they are labelled or follow each other. */
static void dpled_read_words(struct dpled_scanner *s)
{
	struct dpled_text token;
	bool in_heading = false;
	int colour = DPLED_RED;
	u16 word;

	while ((token = dpled_scanner_token(s)).length) {
		struct dpled_text label = token;
		int labelled = dpled_strip_colour(&label);

		if (labelled >= 0) {
			colour = labelled;
			continue;
		}
		if (strchr(",;:=[]\"`", *token.start))
			continue;

		/* A heading is passed over. As it may have numbers, only 0x ends it. */
		if (!s->set && strncasecmp(token.start, "0x", 2) &&
		    (in_heading || token.length <= 2 || !dpled_read_word(token, &word))) {
			in_heading = true;
			colour = DPLED_RED;
			continue;
		}

		if (!s->set)
			dpled_scanner_open_commented_set(s, dpled_text_of(""));
		dpled_scanner_add_word(s, colour, token);
	}
}

/* One depuw,registers: up to its semicolon, or the line's end if it has no angle brackets. */
static void dpled_read_cells(struct dpled_scanner *s)
{
	struct dpled_scanner before = *s;
	bool bracketed = false;
	struct dpled_text token;
	u32 cells = 0, cell;

	if (!s->set)
		dpled_scanner_open_set(s, dpled_text_of(""));
	s->set->has_addresses = true;

	for (; (token = dpled_scanner_token(s)).length; before = *s) {
		u32 column = cells % DPLED_REGISTER_CELLS;

		bracketed |= *token.start == '<';
		if (*token.start == ';' || (!bracketed && cells && s->line != before.line))
			break;
		if (strchr("<>,", *token.start))
			continue;

		if (dpled_text_to_number(token, false, &cell) || cell > (column ? U16_MAX : U8_MAX))
			dpled_set_fault(s->set, s->line, "%s is no %s",
					dpled_text_quote(token).text, column ? "value" : "address");
		else if (column)
			dpled_set_put(s->set, s->line, column - 1, cell);
		else if (s->set->count[DPLED_RED] < DPLED_SET_MAX_WORDS)
			s->set->addresses[s->set->count[DPLED_RED]] = cell;
		cells++;
	}

	if (cells % DPLED_REGISTER_CELLS)
		dpled_set_fault(s->set, before.line,
				"an entry is incomplete; allowed: address, red, green and blue");
	s->at = before.at;
	s->line = before.line;
}

/* Anywhere in an overlay's source, a description, or all that decode prints. */
static void dpled_read_property(struct dpled_scanner *s)
{
	const size_t length = strlen(DPLED_REGISTERS_PROPERTY);
	struct dpled_text token;

	while ((token = dpled_scanner_token(s)).length) {
		if (strncmp(token.start, DPLED_REGISTERS_PROPERTY, length))
			continue;
		s->at = token.start + length;
		if (*dpled_scanner_token(s).start == '=')
			dpled_read_cells(s);
	}
}

static void dpled_set_check_lists(struct dpled_published_set *set)
{
	const u32 *count = set->count;

	if (set->lists != BIT(DPLED_RED) &&
	    (!count[0] || count[0] != count[1] || count[0] != count[2]))
		dpled_set_fault(set, set->line,
				"red, green and blue have %u, %u and %u words; allowed: one list, or three of one length",
				count[0], count[1], count[2]);
}

int dpled_catalogue_parse(struct dpled_catalogue *catalogue, const char *text,
			  struct dpled_error *err)
{
	static void (*const forms[])(struct dpled_scanner *s) = {
		dpled_read_property, dpled_read_profiles, dpled_read_arrays, dpled_read_words,
	};
	struct dpled_scanner s;
	u32 i;

	*catalogue = (struct dpled_catalogue){};
	for (i = 0; i < ARRAY_SIZE(forms) && !catalogue->count; i++) {
		s = (struct dpled_scanner){ .catalogue = catalogue, .at = text, .line = 1 };
		forms[i](&s);
	}

	if (s.overflow.line)
		return dpled_fail(err, -ERANGE, "has too many sets; allowed: %u", catalogue->count);
	if (!catalogue->count)
		return dpled_fail(err, -EINVAL,
				  "has no register set; allowed: lines of a .profiles file, one or three arrays of words such as { 0x021f, 0x033f }, or the depuw,registers that decode prints");

	for (i = 0; i < catalogue->count; i++)
		dpled_set_check_lists(&catalogue->sets[i]);

	return 0;
}
