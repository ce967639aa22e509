#ifdef __cplusplus
extern "C"
#endif
int sum_on_threads(int count);
