#include <pthread.h>
#include <pari/pari.h>

#if PARI_VERSION_CODE < PARI_VERSION(2, 15, 0)
#error "twocover needs PARI 2.15 or later"
#endif
#ifndef ENABLE_TLS
#error "twocover needs a PARI configured with --mt=pthread or --enable-tls"
#endif

/* A PARI stack. It belongs to a thread only while that has a session. */
typedef struct tc_stack {
  struct pari_thread pari;
  struct tc_stack *next; /* among the idle ones */
  int shrunk;            /* it is smaller than the others */
} tc_stack;

/* The PARI state of one operating system thread. */
typedef struct {
  tc_stack *stack;
  pthread_t id;
  int depth;              /* open sessions */
  int damaged;            /* a call was cut short, so the state must be renewed */
  volatile int cancelled; /* set from another thread */
  char *message;          /* why the last call returned NULL; NULL if it was cancelled or overflowed */
  size_t overflow;        /* the size of the stack, if that call ran out of memory */
  GEN first_clone;
  GEN functions[1024];    /* closures, by the numbers that Go gives them */
} tc_thread;

void tc_init(size_t stack_size, int jobs);
tc_thread *tc_enter(void); /* NULL if there is no room for a stack */
size_t tc_allocated(void);
void tc_leave(pari_sp mark);
void tc_interrupt(tc_thread *t);
pari_sp tc_mark(void);
void tc_release(pari_sp mark);

/* These return NULL on failure. */
GEN tc_compile(int slot, const char *text, int script);
GEN tc_call(GEN function, GEN *args, long n, long bits);
GEN tc_int(int sign, ulong *words, long n);
GEN tc_frac(GEN numerator, GEN denominator);
GEN tc_list(long type, GEN *items, long n);
GEN tc_poly(GEN *coefficients, long n, long variable);
GEN tc_copy(GEN x);
GEN tc_keep(pari_sp mark, GEN x);
GEN tc_save(GEN x, void **storage);
GEN tc_text(GEN x, char **text);

int tc_is_poly(GEN x, long variable);
static inline long tc_type(GEN x) { return typ(x); }
static inline long tc_length(GEN x) { return lg(x); }
static inline long tc_sign(GEN x) { return signe(x); }
static inline long tc_words(GEN x) { return lgefint(x) - 2; }
static inline void tc_read(GEN x, ulong *words) {
  for (long i = 0; i < lgefint(x) - 2; i++) words[i] = *int_W(x, i);
}
