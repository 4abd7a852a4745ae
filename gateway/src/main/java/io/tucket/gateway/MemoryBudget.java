package io.tucket.gateway;

import io.tucket.avro.Query;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the heap that clients hold. When the budget runs out, memory is taken from clients that are behind and given
 * to those that keep up. Its lock also guards every {@link Backlog}, because making room for one client can skip
 * answers in another's backlog.
 */
final class MemoryBudget {
    /** Any request may hold this much, so small ones work when the budget is spent. */
    private static final long ALLOWANCE_BYTES = 16 * 1024;

    private final long limit;
    private final Set<Account> accounts = new HashSet<>();
    private long used;

    MemoryBudget(long limit) {
        this.limit = limit;
    }

    long limit() {
        return limit;
    }

    synchronized long used() {
        return used;
    }

    /**
     * Opens the account of one request.
     *
     * @param stalled whether the client has stopped sending or reading
     * @param disconnect closes the client's connection, and must not block
     */
    synchronized Account open(BooleanSupplier stalled, Runnable disconnect) {
        Account account = new Account(stalled, disconnect);
        accounts.add(account);
        return account;
    }

    /** The memory that one request holds. */
    final class Account {
        private final BooleanSupplier stalled;
        private final Runnable disconnect;
        private long held;
        private @Nullable Backlog backlog;

        private Account(BooleanSupplier stalled, Runnable disconnect) {
            this.stalled = stalled;
            this.disconnect = disconnect;
        }

        /** Opens a backlog whose answers count on this account, and are skipped when memory runs out. */
        Backlog openBacklog(Query query) {
            synchronized (MemoryBudget.this) {
                backlog = new Backlog(MemoryBudget.this, this, query);
                return backlog;
            }
        }

        boolean isOpen() {
            synchronized (MemoryBudget.this) {
                return accounts.contains(this);
            }
        }

        /** Counts bytes if there is room for them, and else throws HttpError. */
        void reserve(long bytes) {
            synchronized (MemoryBudget.this) {
                add(bytes);
                try {
                    requireRoom();
                } catch (HttpError e) {
                    release(bytes);
                    throw e;
                }
            }
        }

        /** Counts bytes whether or not they fit. */
        void add(long bytes) {
            synchronized (MemoryBudget.this) {
                if (isOpen()) {
                    held += bytes;
                    used += bytes;
                }
            }
        }

        void release(long bytes) {
            add(-bytes);
        }

        /** Makes room for the bytes on this account, or throws HttpError if that is not possible. */
        void requireRoom() {
            synchronized (MemoryBudget.this) {
                if (isOpen() && (used <= limit || held <= ALLOWANCE_BYTES || makeRoom(this))) {
                    return;
                }
                if (held > limit) {
                    throw new HttpError(
                            500,
                            "the answer needs more than the %,d bytes that the gateway has for answers; ask for less, or give Java more, as with TUCKET_JAVA_OPTS=-Xmx%dg"
                                    .formatted(limit, (Runtime.getRuntime().maxMemory() >> 29) + 1));
                }
                throw new HttpError(429, "other clients hold the gateway's memory; try again shortly");
            }
        }

        void close() {
            synchronized (MemoryBudget.this) {
                if (backlog != null) {
                    backlog.clear();
                }
                release(held);
                accounts.remove(this);
            }
        }

        private void trim(boolean newestToo) {
            if (backlog != null) {
                backlog.skipWhile(() -> used > limit, newestToo);
            }
        }
    }

    /**
     * Frees memory, and returns whether the budget is now kept. It first skips outdated answers of other clients, then
     * disconnects stalled clients, and skips a network's newest answer only as a last resort.
     */
    private boolean makeRoom(Account requester) {
        List<Account> largestFirst = accounts.stream()
                .filter(account -> account.held > ALLOWANCE_BYTES)
                .sorted(Comparator.comparingLong(account -> -account.held))
                .toList();
        List<Account> larger = largestFirst.subList(0, largestFirst.indexOf(requester));
        List<Account> stalled = largestFirst.stream()
                .filter(account -> account.stalled.getAsBoolean())
                .toList();
        stalled.forEach(account -> account.trim(false));
        larger.forEach(account -> account.trim(false));
        for (Account account : stalled) {
            if (used > limit && !account.equals(requester)) {
                account.close();
                account.disconnect.run();
            }
        }
        requester.trim(false);
        larger.forEach(account -> account.trim(true));
        requester.trim(true);
        return used <= limit;
    }
}
