/* Every entry into PARI that can fail or run long goes through GUARD, which
 * turns an error, a stack overflow or an interruption into a NULL result. No
 * jump ever crosses a Go frame. */
#define _GNU_SOURCE
#include "bridge.h"
#include <link.h>
#include <pari/paripriv.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* A stack is address space until it is touched, and shrinks after a session. */
#define STACK_START ((size_t)8 << 20)
/* Words of heap above which a thread's state is renewed. Structures such as a
 * bnf cache data in clones, which resetting the stack does not free. */
#define HEAP_MAX 250000
#define INTERRUPT (SIGRTMIN + 9)

static __thread tc_thread *self;
static __thread jmp_buf *volatile guard;

enum { CANCELLED = -1 };

/* state is NULL if the call had not begun. */
static GEN fail(int cancelled, struct pari_evalstate *state) {
  guard = NULL;
  iferr_env = NULL;
  free(self->message);
  self->message = NULL;
  self->overflow = 0;
  if (cancelled) {
    /* The jump left the handler with its signal blocked. SA_NODEFER would spare
     * this, but queued signals would then overflow Go's small signal stack. */
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, INTERRUPT);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
    self->damaged |= state != NULL;
    return NULL;
  }
  GEN error = pari_err_last();
  long kind = err_get_num(error);
  if (kind == e_STACK || kind == e_STACKTHREAD || kind == e_MEM) {
    self->overflow = pari_mainstack->vsize;
  } else {
    /* Formatting the message uses the stack, so it can fail in turn. */
    pari_CATCH(CATCH_ALL) { self->message = strdup(numerr_name(kind)); }
    pari_TRY { self->message = pari_err2str(error); }
    pari_ENDCATCH
  }
  evalstate_restore(state);
  return NULL;
}

#define GUARD(...)                                  \
  struct pari_evalstate state;                      \
  jmp_buf env;                                      \
  GEN result;                                       \
  evalstate_save(&state);                           \
  switch (setjmp(env)) {                            \
    case 0: break;                                  \
    case CANCELLED: return fail(1, &state);         \
    default: return fail(0, &state);                \
  }                                                 \
  if (self->cancelled || self->damaged) return fail(1, NULL); \
  iferr_env = &env;                                 \
  guard = &env;                                     \
  __VA_ARGS__;                                      \
  guard = NULL;                                     \
  iferr_env = NULL;                                 \
  return result

/* PARI sets PARI_SIGINT_block around malloc and its other critical sections.
 * The signal is then dropped, and Go sends it again. */
static void on_interrupt(int signal) {
  (void)signal;
  if (guard && self->cancelled && !PARI_SIGINT_block) longjmp(*guard, CANCELLED);
}

void tc_interrupt(tc_thread *t) {
  t->cancelled = 1;
  pthread_kill(t->id, INTERRUPT);
}

static void drop_char(char c) { (void)c; }
static void drop_text(const char *s) { (void)s; }
static void drop_flush(void) {}
static PariOUT silence = {drop_char, drop_text, drop_flush};

/* pari_thread_valloc takes the shared tables from the thread that calls it, so
 * tc_init calls it once, and each thread copies them from here. */
static struct pari_thread pattern;

/* PARI's numbers for x, y, z and w. */
static long variables[4] = {0, 1};

int tc_is_poly(GEN x, long variable) { return typ(x) == t_POL && varn(x) == variables[variable]; }

#ifdef __GLIBC__
/* malloc reserves 64 MB for each thread that calls it, from Go's first ones on. */
__attribute__((constructor)) static void spare_address_space(void) {
  struct rlimit limit;
  if (!getrlimit(RLIMIT_AS, &limit) && limit.rlim_cur != RLIM_INFINITY) mallopt(M_ARENA_MAX, 1 + (limit.rlim_cur >> 30));
}
#endif

size_t tc_allocated(void) {
#if __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
  struct mallinfo2 info = mallinfo2();
  return info.uordblks + info.hblkhd;
#else
  return 0;
#endif
}

/* Sessions move among threads, so stacks are pooled: there are no more of them
 * than there have been sessions at once. */
static struct {
  pthread_mutex_t lock;
  tc_stack *idle;
  size_t size;
  int jobs, count;
} pool = {PTHREAD_MUTEX_INITIALIZER};

static int can_reserve(size_t size) {
  void *at = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return at != MAP_FAILED && !munmap(at, size);
}

/* PARI would crash here if it got no memory. A stack beyond the number of jobs
 * takes at most a quarter of the address space that is left. */
static tc_stack *new_stack(void) {
  size_t size = pool.size < 2 * STACK_START ? 2 * STACK_START : pool.size;
  int extra = pool.count >= pool.jobs;
  while (size > STACK_START && !can_reserve(extra ? 4 * size : size)) size /= 2;
  tc_stack *stack = size > STACK_START ? calloc(1, sizeof *stack) : NULL;
  if (stack) {
    pari_thread_valloc(&stack->pari, STACK_START, size, NULL);
    stack->pari.gs = pattern.gs;
    stack->shrunk = size < pool.size;
    pool.count++;
  }
  return stack;
}

static tc_stack *take_stack(void) {
  pthread_mutex_lock(&pool.lock);
  tc_stack *stack = pool.idle;
  if (stack) pool.idle = stack->next; else stack = new_stack();
  pthread_mutex_unlock(&pool.lock);
  return stack;
}

static void return_stack(tc_stack *stack) {
  pthread_mutex_lock(&pool.lock);
  if (stack->shrunk || stack->pari.st.size > STACK_START) {
    pari_thread_free(&stack->pari);
    free(stack);
    pool.count--;
  } else {
    stack->next = pool.idle;
    pool.idle = stack;
  }
  pthread_mutex_unlock(&pool.lock);
}

void tc_init(size_t stack_size, int jobs) {
  pool.size = stack_size;
  pool.jobs = jobs;
  /* Without INIT_SIGm and INIT_JMPm, signals stay Go's. PARI's own thread pool
   * stays off: the jobs are the parallelism, and an interruption could not stop
   * its threads. */
  pari_init_opts(1 << 20, 1 << 16, INIT_DFTm);
  pari_mt_nbthreads = 1;
  pariOut = pariErr = &silence;
  DEBUGMEM = 0;
  variables[2] = fetch_user_var("z");
  variables[3] = fetch_user_var("w");
  pari_thread_valloc(&pattern, 1 << 16, 1 << 16, NULL);
  struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_ONSTACK | SA_RESTART};
  sigaction(INTERRUPT, &action, NULL);
}

tc_thread *tc_enter(void) {
  if (self && self->depth > 0) {
    self->depth++;
    return self;
  }
  tc_stack *stack = take_stack();
  if (!stack) return NULL;
  if (!self) {
    self = calloc(1, sizeof *self);
    self->id = pthread_self();
    pari_thread_start(&stack->pari);
    /* Starting has made clones already, such as the priorities of the variables. */
    for (GEN clone = gclone(gen_1); clone; clone = bl_prev(clone)) self->first_clone = clone;
  }
  self->stack = stack;
  self->depth = 1;
  pari_mainstack = &stack->pari.st;
  set_avma(pari_mainstack->top);
  setrand(gen_1); /* so that a result does not depend on what the thread did before */
  set_avma(pari_mainstack->top);
  return self;
}

/* PARI keeps its clones in a list and a tree, and does not shield insertions
 * from signals. After an interruption only the list's forward links are sure to
 * hold, so the clones are freed along those. */
static void close_damaged(void) {
  pari_thread_close_files();
  pari_close_evaluator();
  pari_close_compiler();
  pari_close_parser();
  for (GEN next, clone = self->first_clone; clone; clone = next) {
    next = bl_next(clone);
    free(bl_base(clone));
  }
}

/* PARI expects a thread to end once its state is closed, and leaves pointers to
 * freed clones in some thread-local variables, such as its tables for modular forms.
 * Go's threads live on. So this gives all of PARI's variables their first values
 * again, as a new thread would have them. They must be in a library of their own. */
static int renew_variables(struct dl_phdr_info *library, size_t size, void *unused) {
  (void)size, (void)unused;
  char *block = library->dlpi_tls_data;
  for (int i = 0; block && i < library->dlpi_phnum; i++) {
    const ElfW(Phdr) *part = &library->dlpi_phdr[i];
    if (part->p_type != PT_TLS || (size_t)((char *)&avma - block) >= part->p_memsz) continue;
    if ((size_t)((char *)&self - block) >= part->p_memsz) {
      memset(block, 0, part->p_memsz);
      memcpy(block, (void *)(library->dlpi_addr + part->p_vaddr), part->p_filesz);
    }
    return 1;
  }
  return 0;
}

void tc_leave(pari_sp mark) {
  set_avma(mark);
  self->cancelled = 0;
  if (--self->depth > 0) return;
  long heap = self->damaged ? 0 : itos(gel(getheap(), 2));
  set_avma(mark);
  tc_stack *stack = self->stack;
  if (self->damaged || heap > HEAP_MAX || pari_mainstack->size > STACK_START) {
    if (self->damaged) close_damaged(); else pari_thread_close();
    dl_iterate_phdr(renew_variables, NULL);
    free(self->message);
    free(self);
    self = NULL;
  }
  return_stack(stack);
}

pari_sp tc_mark(void) { return avma; }
void tc_release(pari_sp mark) { set_avma(mark); }

/* The compiler writes to a table that all threads share, so Go holds a lock,
 * and no interruption may cut it short. */
GEN tc_compile(int slot, const char *text, int script) {
  GUARD(guard = NULL; pari_sp mark = avma;
        result = gclone(script ? gp_read_str(text) : strtofunction(text));
        self->functions[slot] = result; set_avma(mark));
}

static GEN list(long type, GEN *items, long n) {
  GEN v = cgetg(n + 1, type);
  for (long i = 0; i < n; i++) gel(v, i + 1) = items[i];
  return v;
}

GEN tc_call(GEN function, GEN *args, long n, long bits) {
  GUARD(result = closure_callgenvecprec(function, list(t_VEC, args, n), nbits2prec(bits));
        /* A result may be a clone that the evaluator is about to free. */
        if (isclone(result)) result = gcopy(result));
}

GEN tc_int(int sign, ulong *words, long n) {
  GUARD(result = cgeti(n + 2); result[1] = evalsigne(sign) | evallgefint(n + 2);
        for (long i = 0; i < n; i++) *int_W(result, i) = words[i]);
}

GEN tc_frac(GEN numerator, GEN denominator) { GUARD(result = mkfrac(numerator, denominator)); }
GEN tc_list(long type, GEN *items, long n) { GUARD(result = list(type, items, n)); }
GEN tc_copy(GEN x) { GUARD(result = gcopy(x)); }
GEN tc_keep(pari_sp mark, GEN x) { GUARD(result = gerepilecopy(mark, x)); }
GEN tc_text(GEN x, char **text) { GUARD(*text = GENtostr(x); result = x); }

GEN tc_poly(GEN *coefficients, long n, long variable) {
  GUARD(result = RgV_to_RgX(list(t_VEC, coefficients, n), variables[variable]));
}

GEN tc_save(GEN x, void **storage) {
  GUARD(guard = NULL; size_t size = gsizebyte(x); *storage = pari_malloc(size);
        pari_sp top = (pari_sp)*storage + size; result = gcopy_avma(x, &top));
}
