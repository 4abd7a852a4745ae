package io.tucket.protocol.client;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A server's most recent notices. Any thread may call it. */
public final class Notices {
    private static final int KEPT = 200;

    private final Deque<Notice> recent = new ArrayDeque<>();

    public synchronized void add(Notice notice) {
        recent.addFirst(notice);
        if (recent.size() > KEPT) {
            recent.removeLast();
        }
    }

    public synchronized List<Notice> newestFirst() {
        return List.copyOf(recent);
    }
}
