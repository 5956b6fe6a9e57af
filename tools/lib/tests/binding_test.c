// SPDX-License-Identifier: GPL-2.0
/* The devicetree bindings and the driver's tables name the same properties and chips. */

#include <regex.h>

#include "core/settings/property_table.h"

#undef ARRAY_SIZE
#include "kselftest_harness.h"

#define MOST_NAMES	256

/* What the two bindings list. The keys of patternProperties open with '^'. */
struct names {
	char properties[MOST_NAMES][128];
	u32 property_count;
	char compatibles[MOST_NAMES][128];
	u32 compatible_count;
};

static struct names listed;

FIXTURE(binding) {};

/* The files have one layout with the keys indented by two. */
static void read_binding(const char *path)
{
	bool in_properties = false, in_compatible = false;
	FILE *file = fopen(path, "re");
	char line[256], name[128];

	while (file && fgets(line, sizeof(line), file)) {
		if (isalpha(line[0])) {
			in_properties = !strcmp(line, "properties:\n") ||
					!strcmp(line, "patternProperties:\n");
		} else if (in_properties && strspn(line, " ") == 2 &&
			   (sscanf(line, " '%127[^']", name) == 1 ||
			    sscanf(line, " %127[^#:]", name) == 1)) {
			strcpy(listed.properties[listed.property_count++], name);
			in_compatible = !strcmp(name, "compatible");
		} else if (in_compatible && sscanf(line, " - %127s", name) == 1) {
			strcpy(listed.compatibles[listed.compatible_count++], name);
		}
	}
	if (file)
		fclose(file);
}

FIXTURE_SETUP(binding)
{
	read_binding("dt-bindings/display/depuw,dp3264s.yaml");
	read_binding("dt-bindings/display/hub75-spi-adapter.yaml");
	ASSERT_NE(0U, listed.property_count) TH_LOG("run this from the top of the source");
}

FIXTURE_TEARDOWN(binding)
{
}

static bool key_matches(const char *key, const char *name)
{
	regex_t pattern;
	bool matches;

	if (key[0] != '^' || regcomp(&pattern, key, REG_EXTENDED | REG_NOSUB))
		return !strcmp(key, name);
	matches = !regexec(&pattern, name, 0, NULL, 0);
	regfree(&pattern);

	return matches;
}

TEST_F(binding, has_every_property_of_the_driver)
{
	const char *name;

	for (u32 i = 0; (name = dpled_property_at(i).name); i++) {
		bool found = false;

		for (u32 key = 0; key < listed.property_count; key++)
			found |= key_matches(listed.properties[key], name);
		EXPECT_TRUE(found) TH_LOG("the bindings lack %s", name);
	}
}

/* One that the table lacks would be refused by apply. */
TEST_F(binding, has_no_other_property)
{
	for (u32 key = 0; key < listed.property_count; key++) {
		const char *name = listed.properties[key], *ours;
		bool found = !strcmp(name, "port") || !strcmp(name, "connector");

		for (u32 i = 0; (ours = dpled_property_at(i).name); i++)
			found |= key_matches(name, ours);
		EXPECT_TRUE(found) TH_LOG("property_table.c lacks %s", name);
	}
}

TEST_F(binding, has_just_the_chips_of_the_driver)
{
	const struct dpled_chip *chip;
	char compatible[128];
	u32 i;

	for (i = 0; (chip = dpled_chip_at(i)); i++) {
		bool found = false;

		snprintf(compatible, sizeof(compatible), "%s,%s", chip->vendor, chip->name);
		for (u32 key = 0; key < listed.compatible_count; key++)
			found |= !strcmp(listed.compatibles[key], compatible);
		EXPECT_TRUE(found) TH_LOG("the binding lacks %s", compatible);
	}
	EXPECT_EQ(i, listed.compatible_count);
}

TEST_HARNESS_MAIN
