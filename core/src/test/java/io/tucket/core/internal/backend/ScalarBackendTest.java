package io.tucket.core.internal.backend;

class ScalarBackendTest extends BackendContract {
    @Override
    protected String name() {
        return "scalar";
    }
}
