/* SPDX-License-Identifier: GPL-2.0 */
/* The few kernel facilities that the driver's core uses, for user space. */
#ifndef DPLED_KERNEL_SHIM_H
#define DPLED_KERNEL_SHIM_H

#include <assert.h>
#include <ctype.h>
#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/const.h>
#include <linux/types.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s16 s16;
typedef __s32 s32;
typedef __s64 s64;

#define U8_MAX			0xffU
#define U16_MAX			0xffffU
#define U32_MAX			0xffffffffU
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define USEC_PER_SEC		1000000L
#define MSEC_PER_SEC		1000L
#define OPTIMIZER_HIDE_VAR(var)	__asm__("" : "+r"(var))
#define BITS_PER_BYTE		8
#define BITS_PER_LONG		(__SIZEOF_LONG__ * BITS_PER_BYTE)

#ifdef __CHECKER__
#define __force			__attribute__((force))
#else
#define __force
#endif
#ifndef __printf
#define __printf(string, first)	__attribute__((__format__(printf, string, first)))
#endif
#define __packed		__attribute__((__packed__))
#define fallthrough		__attribute__((__fallthrough__))
#define noinline		__attribute__((__noinline__))

#define BIT(n)			_BITUL(n)
#define BIT_ULL(n)		_BITULL(n)
#define GENMASK(high, low)	((~0UL << (low)) & (~0UL >> (BITS_PER_LONG - 1 - (high))))
#define __ffs(word)		((unsigned long)__builtin_ctzl(word))
#define GENMASK_ULL(high, low)	((~0ULL << (low)) & (~0ULL >> (63 - (high))))
#define __ffs64(word)		((unsigned int)__builtin_ctzll(word))
#define hweight64(word)		((unsigned int)__builtin_popcountll(word))
#define hweight32(word)		((unsigned int)__builtin_popcount(word))
#define FIELD_GET(mask, word)	((unsigned int)(((word) & (mask)) >> __ffs(mask)))
#define FIELD_PREP(mask, value)	(((unsigned long)(value) << __ffs(mask)) & (mask))
#define FIELD_MAX(mask)		((mask) >> __ffs(mask))

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#endif
#define container_of(pointer, type, member) \
	((type *)((const char *)(pointer) - offsetof(type, member)))

#define min(a, b)		({ __auto_type __a = (a); __auto_type __b = (b); \
				   __a < __b ? __a : __b; })
#define max(a, b)		({ __auto_type __c = (a); __auto_type __d = (b); \
				   __c > __d ? __c : __d; })
#define max3(a, b, c)		max(max(a, b), c)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define clamp(value, low, high)	min(max(value, low), high)
#define clamp_t(type, value, low, high)	clamp((type)(value), (type)(low), (type)(high))
#define swap(a, b)		({ __auto_type __e = (a); (a) = (b); (b) = __e; })

#define DIV_ROUND_UP		__KERNEL_DIV_ROUND_UP
#define DIV_ROUND_CLOSEST(n, d)	(((n) + (d) / 2) / (d))
#define DIV_ROUND_UP_ULL(n, d)	DIV_ROUND_UP((u64)(n), d)
#define DIV_ROUND_CLOSEST_ULL(n, d)	DIV_ROUND_CLOSEST((u64)(n), d)
#define roundup(n, step)	(DIV_ROUND_UP(n, step) * (step))
#define rounddown(n, step)	((n) - (n) % (step))
#define div_u64(n, d)		((u64)(n) / (u32)(d))
#define div64_u64(n, d)		((u64)(n) / (u64)(d))
#define mul_u32_u32(a, b)	((u64)(u32)(a) * (u32)(b))

#define cpu_to_le16(value)	((__force __le16)htole16(value))
#define cpu_to_le32(value)	((__force __le32)htole32(value))
#define cpu_to_le64(value)	((__force __le64)htole64(value))
#define le16_to_cpu(value)	le16toh((__force u16)(value))
#define le32_to_cpu(value)	le32toh((__force u32)(value))
#define le64_to_cpu(value)	le64toh((__force u64)(value))

#define DPLED_SHIM_UNALIGNED(bits)					\
static inline u##bits get_unaligned_le##bits(const void *from)		\
{									\
	u##bits value;							\
									\
	memcpy(&value, from, sizeof(value));				\
	return le##bits##toh(value);					\
}									\
									\
static inline void put_unaligned_le##bits(u##bits value, void *to)	\
{									\
	value = htole##bits(value);					\
	memcpy(to, &value, sizeof(value));				\
}

DPLED_SHIM_UNALIGNED(16)
DPLED_SHIM_UNALIGNED(32)
DPLED_SHIM_UNALIGNED(64)

#define GFP_KERNEL		0
#define kvcalloc(count, size, flags)	((void)(flags), calloc(count, size))
#define kvzalloc(size, flags)	kvcalloc(1, size, flags)
#define kvfree			free

static inline int fls(unsigned int word)
{
	return word ? 32 - __builtin_clz(word) : 0;
}

static inline int hex_to_bin(unsigned char c)
{
	if (!isxdigit(c))
		return -1;

	return isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
}

static inline __printf(3, 4) int scnprintf(char *buf, size_t size, const char *format, ...)
{
	va_list args;
	int length;

	if (!size)
		return 0;

	va_start(args, format);
	length = vsnprintf(buf, size, format, args);
	va_end(args);

	return min_t(size_t, length, size - 1);
}

static inline u32 crc32_le(u32 crc, const void *data, size_t size)
{
	const u8 *byte = data;
	int bit;

	while (size--) {
		crc ^= *byte++;
		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}

	return crc;
}

#define BITS_TO_LONGS(bits)	DIV_ROUND_UP(bits, BITS_PER_LONG)

static inline void __set_bit(unsigned long bit, unsigned long *map)
{
	map[bit / BITS_PER_LONG] |= BIT(bit % BITS_PER_LONG);
}

static inline bool test_bit(unsigned long bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG);
}

static inline void bitmap_zero(unsigned long *map, unsigned int bits)
{
	memset(map, 0, BITS_TO_LONGS(bits) * sizeof(*map));
}

static inline void bitmap_fill(unsigned long *map, unsigned int bits)
{
	memset(map, 0xff, BITS_TO_LONGS(bits) * sizeof(*map));
}

static inline unsigned long find_next_bit(const unsigned long *map, unsigned long size,
					  unsigned long bit)
{
	for (; bit < size; bit = (bit | (BITS_PER_LONG - 1)) + 1) {
		unsigned long rest = map[bit / BITS_PER_LONG] >> (bit % BITS_PER_LONG);

		if (rest)
			return min(bit + __ffs(rest), size);
	}

	return size;
}

#endif
