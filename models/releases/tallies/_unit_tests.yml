unit_tests:
  - name: fish_of_unknown_clip_say_nothing_of_the_clip_rate
    model: int_releases_by_stock
    given:
      - input: ref('stock_hatcheries')
        format: csv
        rows: |
          stock,hatchery,mark
          Elk,ELK,adipose_clip
      - input: ref('tag_releases')
        format: csv
        rows: |
          release_id,hatchery,is_hatchery_release,released,clip_unknown,clipped
          a,Elk,true,1000,200,600
          b,Elk,false,50,0,50
          c,Bear,true,70,0,70
    expect:
      format: csv
      rows: |
        release_id,released,marked
        a,800,600
