__thread int plugin_local = 77;

int plugin_entry(int n)
{
    return n + plugin_local; /* ENTRY */
}
